# Disposition des tables.

## Noms des colonnes

table-too-few-names = { $file }, ligne { $row } : { $count } cellules, mais `header` en nomme { $names }
    .hint = nommez chaque colonne dans `header`, ou indiquez `delimiter` si la ligne est mal découpée
table-too-many-names = `header` a { $names } { $names ->
        [one] nom
       *[other] noms
    }, mais { $file } a { $count } { $count ->
        [one] colonne
       *[other] colonnes
    }
    .hint = donnez un nom par colonne, ou indiquez `delimiter` si les lignes sont mal découpées
table-header-disagrees = { $file } a un en-tête à la ligne { $row }, où `{ $name }` est la colonne { $found } ; `header` en fait la colonne { $given }
    .hint = retirez `header`, qui sert aux fichiers sans en-tête
table-may-lack-header = { $remedy } ; si le fichier n’a pas d’en-tête, nommez ses colonnes, comme dans `header = ["year", "flow"]`
table-name-under-titles = écrivez aussi le titre, avec `_` pour chaque espace, ou nommez la colonne dans `columns = {"{"} nom = "titre et en-tête" {"}"}`
table-repeated-column = dans { $file }, les colonnes { $numbers } s’appellent toutes `{ $header }`
    .hint = renommez-les dans le fichier, ou donnez à chaque colonne son propre nom, comme dans `header = ["an", "debit", "an_2", "debit_2"]`
table-ditto-first = { $file }, ligne { $row }, colonne `{ $header }` : un signe de répétition n’a pas de ligne au-dessus
    .hint = écrivez la valeur ; si la ligne donne des unités, écrivez `in` pour les pouces

## Sections

section-unknown = { $file } n’a pas de section `{ $name }`
known-sections = les sections sont { $names }
    .none = il n’y a aucune section
section-several = plusieurs sections de { $file } peuvent contenir le tableau
    .hint = donnez à `sheet` la valeur { $choices }
section-bad-periods = dans { $file }, la section `{ $name }` est illisible
    .hint = chacune de ses lignes donne une première et une dernière année hydrologique, ou une première et une dernière date

## Autres formats

format-not-read = { $file } est au format { $format }, que Betaline ne lit pas
format-unknown = { $file } n’est ni du texte ni un classeur : il contient des zéros ou d’autres octets étrangers à tout texte
    .hint = exportez le tableau en CSV depuis le programme qui l’a créé ; si c’est du texte, indiquez son `encoding`
format-remedy-export = exportez le tableau en CSV ou en xlsx
format-remedy-unpack = décompressez-le, et désignez dans `file` le tableau qu’il contient
format-remedy-copy = copiez le tableau dans un tableur, et enregistrez-le en CSV ou en xlsx
format-remedy-gis = exportez la table attributaire en CSV depuis un SIG
format-remedy-raster = exportez-le depuis un SIG en grille ASCII ESRI (.asc) ou en texte XYZ

## Lecture d’un fichier

reading-header-rows = en-tête aux lignes { $first } à { $last }
reading-names-given = colonnes nommées { $names }
reading-row-names = noms de lignes dans la première colonne
reading-section = section { $name }
reading-ditto-marks = { $count } { $count ->
        [one] signe de répétition lu
       *[other] signes de répétition lus
    } comme la cellule du dessus

## Lignes écartées

omitted-title = { $count } { $count ->
        [one] titre
       *[other] titres
    }
omitted-replaced-header = { $count } { $count ->
        [one] ligne de noms que `header` remplace
       *[other] lignes de noms que `header` remplace
    }
omitted-units = { $count } { $count ->
        [one] ligne d’unités
       *[other] lignes d’unités
    }
omitted-comment = { $count } { $count ->
        [one] commentaire
       *[other] commentaires
    }
omitted-repeated-header = { $count } { $count ->
        [one] en-tête répété
       *[other] en-têtes répétés
    }
omitted-statistics = { $count } { $count ->
        [one] ligne de statistiques
       *[other] lignes de statistiques
    }
omitted-note = { $count } { $count ->
        [one] note
       *[other] notes
    }
omitted-other-section = { $count } { $count ->
        [one] ligne d’une autre section
       *[other] lignes d’autres sections
    }
omitted-by-filter = { $count } par `where`
omitted-at = { $what } ({ $count ->
        [one] ligne
       *[other] lignes
    } { $rows })
omitted-summary = données `{ $table }` : { $count } { $count ->
        [one] ligne gardée
       *[other] lignes gardées
    } ; écartées : { $omitted }

## Doutes

doubt-kept-as-data = { $file }, ligne { $row } : `{ $label }` est gardé comme donnée, mais pourrait être une statistique. Si c’en est une, supprimez la ligne ou écartez-la avec `where`.
doubt-taken-for-statistics = { $file }, ligne { $row } : `{ $label }` est écarté comme statistique, bien que les lignes du dessus ne confirment pas sa valeur. Si c’est une donnée, renommez-la.
doubt-rows-under-statistics = { $file } : { $count } { $count ->
        [one] ligne est gardée comme donnée
       *[other] lignes sont gardées comme données
    } sous les statistiques de la ligne { $row }. Supprimez celles qui sont aussi des statistiques.
doubt-second-table = { $file }, ligne { $row } : un titre et l’en-tête reviennent, et les lignes qui suivent sont jointes à celles du dessus. S’il s’agit d’une autre chronique, donnez à chacune son fichier.
doubt-void-or-depth = { $file } : { $code } est gardé comme cote, car d’autres en sont proches, mais c’est aussi un code d’absence de donnée. Inscrivez-le dans `missing` ou dans `not_missing`.
doubt-title-or-data = { $file } : la ligne { $row } est écartée comme titre, mais contient des valeurs. Si c’est une donnée, corrigez son texte.
doubt-identifier-or-comment = { $file } : la ligne { $row } commence par `#`, à la différence d’autres lignes, et est gardée comme donnée. Pour en faire un commentaire, mettez une espace après `#`.
doubt-one-column-or-two = { $file } est lu comme une seule colonne, bien que chaque nombre ait une virgule. Indiquez `decimal` si c’est juste ; sinon, nommez les deux colonnes dans `header`.
doubt-row-names = { $file } a un nom de moins que de colonnes. La première colonne, qui compte à partir de 1, est prise pour les noms de lignes de R. Sinon, ajoutez le nom qui manque.
doubt-rejected-peaks = { $file } : la section `{ $name }` rejette { $count } des pointes, et toutes sont gardées. Écartez-les avec `where = "rejected == 0"`.
doubt-gaps = { $file } : la section `{ $name }` signale { $count } { $count ->
        [one] lacune
       *[other] lacunes
    } dans la chronique. Des pointes peuvent y manquer : retirez cette durée des années observées pour calculer `per_year`.
