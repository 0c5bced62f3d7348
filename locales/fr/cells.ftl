# Cellules.

cells-read-epoch = { $header } : dates comptées depuis 1970, en temps universel
cells-read-statuses = { $header } : mots pour défaillant ou non
cells-read-gaps = { $header } : { $count } sans valeur, par { $codes }
cells-list-as-missing = corrigez la cellule ; si elle marque une lacune, ajoutez `missing = ["{ $cell }"]` à cette entrée ; ou écartez sa ligne avec `where`
cells-settle-the-century = ajoutez `years_from = 1950`, ou la première année de la série, à cette entrée
cells-time-of-day = { $place } : `{ $cell }` est une heure ou une durée, pas un nombre
    .hint = enregistrez la colonne en nombre d’heures ou de minutes, ou joignez-la à sa date
cells-doubtful-code = { $place } : `{ $cell }` est loin des autres valeurs et ressemble à un code de lacune. Il est lu comme un nombre. Ajoutez `missing = [{ $code }]` ou `not_missing = [{ $code }]` à cette entrée.
cells-opposite-status = `failed` lit un 1 ou un oui de la colonne `{ $header }` comme une défaillance, alors que son nom dit le contraire. Si c’est le cas, écrivez `failed` comme une comparaison vraie pour les défaillances.
cells-unknown-status = { $place } : `{ $cell }` ne dit pas si une unité est défaillante ou non
    .hint = utilisez 1 et 0, F et S, ou défaillant et censuré ; ou comparez la colonne, comme `failed = "TABLE.COLONNE != '{ $cell }'"`
cells-error-for-bound = { $place } : `{ $cell }` est une erreur de tableur, là où une cellule vide signifierait sans borne
    .hint = corrigez ou videz la cellule, ou écartez sa ligne avec `where`
cells-literal-order = `{ $text }` peut commencer par le jour ou par le mois
    .hint = écrivez-la comme 2024-12-31
cells-date-subtracted = { $date } est lu comme une soustraction, car sa formule ne lit aucune colonne de dates. Pour la date, mettez-la entre apostrophes droites ; pour la soustraction, entourez les signes d’espaces.
cells-contains-needs-text = `contains` prend une colonne et un texte
    .hint = écrivez-la comme `contains(code, 'C')`
cells-text-misses-some = `{ $text }` ne correspond pas à { $cells } dans la colonne `{ $header }`, bien que seuls la casse ou les accents diffèrent. S’ils ont le même sens, comparez à chacun, ou corrigez le fichier.
cells-text-loosely = Aucune cellule de la colonne `{ $header }` ne s’écrit `{ $text }` ; ce texte est donc pris pour { $cells }. Écrivez-le comme dans le fichier.
cells-text-matches-nothing = `{ $text }` ne correspond à aucune cellule de la colonne `{ $header }` : { $remedy }
cells-filter-loses-rows = Le `where` de `{ $table }` écarte { $count } { $count ->
        [one] ligne
       *[other] lignes
    } seulement parce qu’une cellule est vide, manquante ou trop vague pour être comparée ; la première est la ligne { $row }. Écrivez `is_empty(COLONNE) or ...` pour les garder, ou `not is_empty(COLONNE) and ...` pour les écarter.
known-column-cells = elle contient { $names }
    .none = elle est vide
cells-write-plainly = écrivez un simple nombre, avec son signe moins devant, et tout code ou unité dans une autre colonne ; ou écartez sa ligne avec `where`
cells-digits-beside-year = `{ $header }` ressemble à des dates en aaaammjj, mais est comparée à { $year } comme de simples nombres. Pour des dates, comparez-la à { $year }-01-01.
cells-year-is-its-first-day = À côté des dates de `{ $header }`, { $year } est le premier jour de cette année ; { $count } de ses dates plus tardives comptent donc comme postérieures. Pour toute l’année, écrivez `floor(COLONNE)`, ou une date comme { $year }-12-31.
