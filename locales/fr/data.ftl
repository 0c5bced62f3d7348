# Files, tables and their cells.

## Files

file-missing = il n’y a pas de fichier `{ $path }`
    .hint = vérifiez le chemin ; dans un scénario, il part du dossier du scénario
file-unreadable = impossible de lire `{ $path }` : { $error }
    .hint = vérifiez les droits d’accès au fichier
file-argument-unreadable = impossible de lire `{ $path }` : { $error }
    .hint = vérifiez le chemin
file-bad-root = impossible de prendre `{ $path }` pour racine : { $error }
    .hint = indiquez un dossier
file-outside-root = `{ $path }` est hors de la racine de l’étude
    .hint = placez le fichier sous le dossier ou l’arbre de travail git du scénario, ou élargissez la racine avec `--root DIR`
file-not-ordinary = `{ $path }` n’est pas un fichier ordinaire
    .hint = indiquez un fichier
file-too-large = `{ $path }` est trop volumineux : { $limit }
    .hint = scindez-le ou allégez-le
encoding-unknown = il n’y a pas d’encodage `{ $label }`
    .hint = écrivez un nom tel que "utf-8" ou "windows-1250"
encoding-not-text = ce fichier n’est pas du texte en { $encoding }
    .hint = réenregistrez-le en UTF-8 ; pour une table, `encoding` désigne un autre encodage

## Data entries

data-file-limit = un fichier de données est limité à 1 Go
data-file-or-values = `{ $name }` demande soit `file`, soit `values`
    .hint = donnez une seule de ces deux clés

## Tables. For one that is written in the scenario, `table-inline` stands as the file.

table-inline = la table `{ $name }`
table-empty = { $file } est vide
    .hint = une table est une ligne d’en-tête suivie d’autres lignes
table-no-rows = { $file } n’a aucune ligne de données
    .hint = une table est une ligne d’en-tête suivie d’autres lignes
table-too-many-rows = { $file } a trop de lignes : un vecteur est limité à 10 millions d’éléments
    .hint = scindez la table, ou regroupez les lignes identiques avec une colonne d’effectifs
table-no-header = { $file } n’a pas d’en-tête : la ligne { $row } contient des valeurs
    .hint = nommez les colonnes, comme dans `header = ["year", "flow"]`
table-uneven-columns = la colonne `{ $header }` a { $count } { $count ->
        [one] valeur
       *[other] valeurs
    }, mais la première en a { $first }
    .hint = donnez à chaque colonne une valeur par ligne ; `nan` tient lieu de cellule vide
table-bad-delimiter = `{ $name }` ne peut pas être un séparateur
    .hint = donnez un seul caractère, "tab" ou "space"
table-row-too-wide = { $file }, ligne { $row } : { $count } cellules, mais l’en-tête en a { $width }
    .hint = mettez entre guillemets toute cellule qui contient le séparateur, par exemple une virgule décimale, ou fixez `delimiter`
table-row-unaligned = { $file }, ligne { $row } : { $count } { $count ->
        [one] cellule, non alignée
       *[other] cellules, non alignées
    } sur l’en-tête, qui en a { $width }
    .hint = alignez les colonnes, ou enregistrez la table avec un séparateur
table-open-quote = { $file }, ligne { $row } : un guillemet s’ouvre et ne se ferme jamais
    .hint = fermez-le ou retirez-le

## Columns

table-no-column = { $file } n’a pas de colonne `{ $header }`
known-table-columns = les colonnes sont { $names }
    .none = il n’y a aucune colonne
table-awkward-header = { $remedy } (nommez un en-tête qui contient des espaces ou des signes dans `columns = {"{"} name = "header" {"}"}`)
table-ambiguous-column = dans { $file }, `{ $header }` peut désigner chacune des colonnes { $choices }
    .hint = donnez aux colonnes des en-têtes différents

## Workbooks

workbook-too-large = { $file } est trop volumineux : un fichier de données est limité à 1 Go, même décompressé
    .hint = n’enregistrez que la table
workbook-unreadable = { $file } ne peut pas être lu comme un classeur : { $cause }
    .hint = réenregistrez-le en xlsx, ods ou CSV, sans mot de passe
workbook-too-many-cells = une feuille est limitée à 20 millions de cellules
workbook-cut-short = il s’arrête au milieu d’une feuille
workbook-no-sheet = { $file } n’a pas de feuille `{ $name }` contenant des données
known-workbook-sheets = les feuilles sont { $names }
    .none = il n’y a aucune feuille
workbook-several-sheets = dans { $file }, la table peut être sur la feuille { $choices }
    .hint = désignez-la avec `sheet`

## Cells and dates

cell-place = { $file }, ligne { $row }, colonne `{ $header }`
cell-not-a-number = { $place } : `{ $cell }` n’est pas un nombre
cell-lacks-decimal-point = { $place } : `{ $cell }` n’a pas le point décimal des autres cellules
    .hint = utilisez partout le même séparateur décimal
cell-lacks-decimal-comma = { $place } : `{ $cell }` n’a pas la virgule décimale des autres cellules
    .hint = utilisez partout le même séparateur décimal
cell-decimals-or-thousands = { $place } : `{ $cell }` peut avoir des décimales ou des milliers
    .hint = rien dans le fichier ne permet de trancher ; ajoutez decimal = "," ou decimal = "." à cette entrée de données
cell-day-or-month-first = { $place } : `{ $cell }` peut commencer par le jour ou par le mois
    .hint = aucune date de la colonne ne permet de trancher ; ajoutez date_order = "dmy" ou date_order = "mdy" à cette entrée de données
cell-other-date-order = { $place } : `{ $cell }` a le jour et le mois dans l’ordre inverse des autres cellules
    .hint = utilisez partout le même ordre, ou écrivez 2024-12-31
cell-no-century = { $place } : `{ $cell }` n’indique pas son siècle
cell-not-a-date = { $place } : `{ $cell }` n’est pas une date
    .hint = écrivez-la sous la forme 2024-12-31, videz la cellule, ou écartez sa ligne avec `where`
date-field-unreadable = ceci n’est ni une date ni une année
    .hint = écrivez 2018-01-31 ou 2018, sans guillemets

## How a table was read

reading-commas = virgules
reading-semicolons = points-virgules
reading-tabs = tabulations
reading-delimiter = séparateur { $delimiter }
reading-aligned-spaces = colonnes alignées
reading-one-column = une colonne
reading-sheet = feuille { $name }
reading-header-row = en-tête à la ligne { $row }
reading-decimal-comma = { $header } : virgule décimale
reading-dates = { $header } : dates
reading-day-first = { $header } : jour en premier
reading-month-first = { $header } : mois en premier
