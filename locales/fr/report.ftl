# What a report's pages share, and the texts of `diff`, `verify` and JUnit.

## Titles and cells that several parts share

cell-no-result = aucun résultat
title-analysis = Analyse
title-at = Point
title-file = Fichier
title-margin-of = g de { $name }
title-missed = Non atteint
title-no-result = Aucun résultat
title-result = Résultat
title-undecided = Indécis
title-warnings = Avertissements

## Numbers and formulas

typeset-or = ou
typeset-and = et
number-percent = { $number } %
number-thousands-separator = {"\u202F"}
number-list-separator = {"\u00A0"};{" "}
number-from-to = { $from } à { $to }

## Pages, tables and figures

figure-other-bars = { $count } autres
caption-index = Chaque étude, avec le nombre de ses résultats pour chaque verdict.
title-study = Étude
title-targets-met = Objectifs atteints
heading-studies = Études
page-contents = Sommaire
page-table = Tableau
page-figure = Figure
page-rows = lignes
cell-met = atteint
cell-undecided = indécis
cell-missed = non atteint
caption-first-rows-only = Seules les { $count } premières lignes sont affichées.

brief-some-results = Résultats affichés : { $count } sur { $total } ; le rapport les donne tous.
notice-bounds-of-sweep = aucune défaillance de { $names } dans { $count } résultats du balayage, qui sont donc des bornes supérieures de Pf.
reproduce-seed-and-command = La graine est { $seed }. Dans le dossier du projet, qui contient `reports` et, à toute profondeur, le scénario, cette commande redonne les mêmes octets, quel que soit le nombre de fils d’exécution. Ajoutez les éventuels `--out`, `--root` ou `--allow-commands` du premier calcul.

## The title block

title-block-project = Projet
title-block-reference = Référence
title-block-revision = Indice
title-block-author = Établi par
title-block-checked-by = Vérifié par

## Writing a report

report-unwritable = impossible d’écrire le rapport dans `{ $folder }` : { $cause }
    .hint = libérez de la place, vérifiez les droits, ou choisissez un autre dossier avec `--out`
report-file-in-the-way = un fichier porte déjà ce nom
report-link-in-the-way = `{ $path }` est un lien
report-file-unwritable = impossible d’écrire `{ $path }` : { $cause }
    .hint = libérez de la place, ou vérifiez les droits

## Templates

page-template-runaway = cherchez une boucle ou un `include` sans fin, ou une liste qui se contient elle-même
page-template-not-started = le gabarit `{ $name }` n’a pas pu être lancé
page-template-stopped = le gabarit `{ $name }` s’est arrêté sans produire de page
page-template-too-slow = le gabarit `{ $name }` a dépassé sa limite de 30 secondes
page-template-too-large = le gabarit `{ $name }` a dépassé sa limite de 1 Go
page-template-not-filled = impossible de remplir le gabarit : { $cause }
page-template-too-many-steps = il a dépassé sa limite de 50 millions d’étapes
page-template-reach = un gabarit ne peut utiliser que ceux de son dossier, et ceux de `builtin/`
page-template-variables = les variables sont `title`, `language`, `words`, `title_block`, `blocks` et `results` ; testez-en une avec `is defined`
page-template-syntax = les gabarits suivent la syntaxe de Jinja ; `betaline templates DIR` écrit les gabarits intégrés, à titre d’exemples

## JUnit, which is always written in English

junit-with-interval = { $pf } (95 % : { $interval })
junit-figures = Pf = { $pf } ; β = { $beta }, pour un objectif de { $target }
junit-no-result = aucun résultat : { $reason }
junit-missed = non atteint : { $figures }
junit-undecided = indécis : { $figures }

## `verify`

change-added = { $place } est nouveau
change-removed = { $place } a disparu
change-of-length = { $place } avait { $old } { $old ->
        [one] élément
       *[other] éléments
    }, et en a { $new }
change-of-input = { $place } : le fichier a changé
change-of-value = { $place } valait { $old }, et vaut { $new }
verify-line-differs = la ligne { $line } était "{ $old }", et devient "{ $new }"
verify-line-count-differs = avait { $old } { $old ->
        [one] ligne
       *[other] lignes
    }, et en a { $new }
verify-in-file = { $file } : { $change }
verify-file-missing = { $file } est absent
verify-more-files = et { $count } { $count ->
        [one] autre fichier
       *[other] autres fichiers
    }
verify-more-values = et { $count } { $count ->
        [one] autre valeur
       *[other] autres valeurs
    }
verify-not-results = il ne peut être lu comme des résultats
verify-no-report = il n’y a pas de rapport ici
verify-no-longer-written = { $file } n’est plus écrit

## `diff`

diff-pf-of = Pf de { $name }
diff-mean-of = moyenne de { $name }
diff-std-of = écart-type de { $name }
diff-quantile-of = quantile { $probability } de { $name }
diff-first-order-index-of = indice du premier ordre de { $variable } dans { $name }
diff-total-index-of = indice total de { $variable } dans { $name }
diff-survival-of = survie de { $length } m
diff-median-of = médiane de { $name }
diff-range-of = étendue à 90 % de { $name }
diff-added = ajouté
diff-removed = supprimé
diff-verdict-changes = le verdict change
diff-within-error = dans les limites de l’erreur d’échantillonnage
diff-real-change-by = changement réel, { $distance } erreurs types
diff-real-change = changement réel
diff-and-verdict-changes = { $reading } ; le verdict change
diff-cause-seed = la graine, de { $old } à { $new }
diff-cause-options = les options de la commande
diff-cause-engine = le moteur, de { $old } à { $new }
diff-cause-separator = {"\u00A0"};{" "}
diff-causes = Entrées qui diffèrent : { $causes }.
diff-units-changed = Des unités ont changé. Marges, valeurs et statistiques sont comparées après conversion ; pas les ajustements, les détails ni les points des balayages :
diff-unit-change = { $name } : de { $old } à { $new }
diff-nothing-changed = Aucun résultat n’a changé.
diff-only-sampled-details = Seuls des détails qui dépendent des tirages ont varié.
diff-only-details = Aucun résultat principal n’a changé, mais des détails diffèrent :
diff-count-changed = { $count } { $count ->
        [one] a changé
       *[other] ont changé
    }
diff-count-moved = { $count } { $count ->
        [one] a varié
       *[other] ont varié
    } dans les limites de l’erreur d’échantillonnage
diff-summary = Sur { $total } { $total ->
        [one] résultat
       *[other] résultats
    }, { $counts }.
title-old = Avant
title-new = Après
title-change = Variation
title-reading = Interprétation
diff-more-rows = { $count } { $count ->
        [one] autre ligne n’est pas affichée
       *[other] autres lignes ne sont pas affichées
    }.
diff-unexplained-details = Ces détails ont changé, et l’échantillonnage ne l’explique pas :
