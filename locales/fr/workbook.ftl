# Classeurs, grilles et profils.

## Une conduite par ses distances cumulées

main-needs-length-or-chainage = une conduite gravitaire demande `length` ou `chainage`
    .hint = donnez l’un des deux, et un seul
main-length-is-a-chainage = `length` croît de ligne en ligne comme une distance cumulée, et n’est pas la longueur de chaque tronçon
    .hint = donnez plutôt ces valeurs dans `chainage`, avec la source à la première ligne
main-chainage-too-short = `chainage` demande au moins deux valeurs
    .hint = donnez celle de la source, puis celle de chaque nœud
main-chainage-falls = `chainage` ne croît pas à la ligne { $row } : { $value } m vient après { $before } m
    .hint = donnez chaque nœud une fois, dans l’ordre depuis la source ; les longueurs des tronçons vont dans `length`
main-rows-or-segments = `chainage` a { $rows } lignes, mais `{ $key }` en a { $count }
    .hint = donnez une valeur par ligne ({ $rows }), une par tronçon ({ $segments }), ou une seule pour tous
main-lengths-rise = Dans `{ $system }`, chaque valeur de `length` dépasse la précédente, et la conduite mesure { $total } m. Si ce sont des distances depuis la source, donnez-les dans `chainage`.
main-chainage-in-kilometres = Dans `{ $system }`, la conduite mesure { $total } m mais monte et descend de { $climb } m. Vérifiez que `chainage` est en mètres.
main-chainage-lacks-source = Dans `{ $system }`, la première ligne, à { $first } m, est prise pour la source. Si la source est à 0, ajoutez sa ligne.

## Terrain et grilles

terrain-survey-in-degrees = le levé mesure { $width } de large pour { $relief } m de dénivelé : ses coordonnées semblent être des degrés
    .hint = projetez-les en mètres, en UTM par exemple ; `gdalwarp -t_srs` le fait pour une grille
terrain-survey-gap = Dans `{ $system }`, le tracé traverse une lacune du levé, où { $count } { $count ->
        [one] cote est interpolée
       *[other] cotes sont interpolées
    } de loin : à { $reach } m de distance à l’abscisse { $chainage } m, alors que les points sont d’ordinaire espacés de { $spacing } m. Complétez le levé, ou déplacez le tracé.
grid-header-lacks = l’en-tête de la grille { $file } n’a pas de `{ $key }` valable
    .hint = donnez `ncols` et `nrows` entiers, `xllcorner` et `yllcorner` (ou `xllcenter` et `yllcenter`), et `cellsize` positif (ou `dx` et `dy`)
grid-not-a-number = { $file }, ligne { $line } : `{ $word }` n’est pas un nombre
    .hint = après son en-tête, une grille ne contient que des nombres séparés par des espaces
grid-wrong-count = la grille { $file } a { $count } valeurs, ce qui ne fait pas { $columns } colonnes sur { $rows } lignes
    .hint = le fichier est tronqué ou son en-tête est faux ; exportez-le de nouveau
grid-too-large = la grille { $file } a plus de 10 millions de valeurs
    .hint = découpez-la autour du tracé, ou prenez des mailles plus grandes
grid-has-no-value = aucune maille de la grille { $file } n’a de valeur
    .hint = vérifiez `NODATA_value`, et la zone exportée
reading-grid = grille ESRI de { $columns } colonnes sur { $rows } lignes
reading-grid-no-data = { $count } { $count ->
        [one] maille sans donnée écartée
       *[other] mailles sans donnée écartées
    }

## Classeurs

workbook-not-calculated = { $place } contient une formule dont la valeur n’a jamais été enregistrée
    .hint = ouvrez le classeur dans un tableur, recalculez-le et enregistrez-le
workbook-hidden-sheet = La table est prise dans `{ $name }`, une feuille masquée de { $file }. Si c’est la bonne, désignez-la avec `sheet`.
workbook-hidden-rows = Dans { $file }, { $count ->
        [one] la ligne { $first } est masquée, et lue
       *[other] { $count } lignes sont masquées, à partir de la ligne { $first }, et lues
    } comme les autres. Pour écarter des lignes, utilisez `where`.
workbook-merged-number = { $place } reçoit le nombre { $cell } d’une cellule fusionnée{ $count ->
        [one] {""}
       *[other] , et { $count } cellules de la colonne sont ainsi remplies
    }. Un nombre fusionné compte dans chacune de ses cellules ; si c’est leur total, annulez la fusion.
reading-hidden-sheet = feuille masquée { $name } ignorée
reading-merged-cells = { $count } { $count ->
        [one] cellule fusionnée remplie
       *[other] cellules fusionnées remplies
    }
