# Laws fitted to data, and the models of pipe breaks.

## The keys of a fit

fit-list-cannot-hold = `{ $key }` ne peut pas contenir { $value }
fit-rule-probabilities = chacune doit être comprise entre 0 et 1
fit-rule-return-periods = chacune doit dépasser 1
fit-discrete-law = la loi { $law } est discrète, et ne peut pas être ajustée ici
    .hint = donnez des lois continues
fit-tabulated-law = la loi tabulée n’a pas de paramètres à ajuster
    .hint = donnez à une variable ses `values` et ses `probabilities`, ou choisissez une autre loi
fit-cannot-hold = aucune de ces lois ne permet de fixer `{ $key }`
known-holdable-parameters = les paramètres qui peuvent être fixés sont { $names }
    .none = aucun paramètre ne peut être fixé
fit-needs-one-form = un ajustement demande `values` (avec `failed`), ou bien `lower` et `upper`
    .hint = donnez l’une des deux formes
fit-cannot-rank = on ne peut pas donner de rang à des intervalles ni à des entrées tardives
    .hint = utilisez method = "mle"
fit-too-many-to-rank = la régression sur les rangs est limitée à 10 millions de défaillances
    .hint = utilisez method = "mle"
fit-too-many-groups = un ajustement est limité à 1 000 groupes
    .hint = groupez selon une colonne de classes, et non de mesures

## The rows of a fit

fit-rows-differ = `{ $key }` a { $count } { $count ->
        [one] ligne
       *[other] lignes
    }, mais les valeurs en ont { $expected }
    .hint = donnez une valeur par ligne, ou une seule pour toutes
fit-key-is-empty = `{ $key }` est vide
    .hint = donnez au moins une valeur
fit-unfit-cell = `{ $key }` vaut { $value } à la ligne { $row }
fit-rule-values = il faut un nombre fini ; une unité encore en service a `failed` = 0
fit-rule-interval-end = il faut un nombre fini, ou une cellule vide pour un côté ouvert
fit-rule-failed = il faut 1 pour une défaillance, ou 0 pour une unité encore en service
fit-rule-counts = il faut un nombre entier d’unités
fit-no-row-left = il ne reste aucune ligne à ajuster
fit-all-counts-zero = tous les effectifs sont nuls
fit-rows-dropped = Lignes écartées : { $reasons }.
fit-dropped-separator = {" "};{" "}
fit-dropped-leaving-by-entry = { $count } { $count ->
        [one] qui ne sort pas après son entrée (ligne { $rows })
       *[other] qui ne sortent pas après leur entrée (lignes { $rows })
    }
fit-dropped-reversed-interval = { $count } dont l’intervalle finit avant de commencer ({ $count ->
        [one] ligne
       *[other] lignes
    } { $rows })
fit-dropped-empty-cell = { $count } avec une cellule vide ou une valeur manquante ({ $count ->
        [one] ligne
       *[other] lignes
    } { $rows })
fit-dropped-no-group = { $count } sans groupe ({ $count ->
        [one] ligne
       *[other] lignes
    } { $rows })

## Warnings on a fit

fit-few-failures = L’ajustement repose sur { $count } { $count ->
        [one] défaillance
       *[other] défaillances
    } : lisez les intervalles, et non les estimations.
fit-not-held = `fixed.{ $key }` ne s’applique pas à { $laws }, dont l’ajustement s’en passe. Pour donner un seuil à toutes les lois, soustrayez-le des valeurs.
fit-singular-shapes = Pour `{ $law }`, les données admettent des formes de densité infinie à la borne de la loi, où la vraisemblance n’a pas de maximum. Les intervalles excluent ces formes, et peuvent être trop courts. Préférez une loi à moins de paramètres.
fit-many-peaks = Pour `{ $law }`, les entrées tardives donnent à la vraisemblance de nombreux sommets séparés. Les intervalles peuvent en manquer un, et être trop courts. Préférez une loi sans bornes.

## Why a law has no fit

# A report puts it after "no result for".
fit-of-no-law = aucune loi. Pour la loi { $law }, { $reason }.
fit-no-failure = aucune unité n’a défailli : la vraisemblance ne fait que croître quand la loi s’éloigne des données
mle-values-out-of-reach = elle ne peut prendre ces valeurs, qui vont de { $least } à { $greatest }
mle-nothing-to-fit = il ne lui reste aucun paramètre à ajuster
mle-no-scatter = il n’y a pas de maximum : les données permettent à toutes les unités de défaillir à { $value }, et la vraisemblance croît quand la dispersion s’annule
mle-towards-gumbel-min = il n’y a pas de maximum : la vraisemblance croît quand la position diminue, vers la loi gumbel_min
mle-location-at-first-failure = il n’y a pas de maximum : la vraisemblance diverge quand la position approche la première défaillance, { $first }
mle-bound-at-extreme = il n’y a pas de maximum : la vraisemblance diverge quand la borne de la loi approche une valeur extrême
mle-towards-normal = il n’y a pas de maximum : la vraisemblance croît avec `dof`, vers la loi normale
mle-parameter-grows = il n’y a pas de maximum : la vraisemblance croît, ou stagne, quand `{ $parameter }` augmente
mle-parameter-falls = il n’y a pas de maximum : la vraisemblance croît, ou stagne, quand `{ $parameter }` diminue
regression-too-few-values = sa droite demande des défaillances à { $count } { $count ->
        [one] valeur
       *[other] valeurs distinctes
    }
regression-no-paper = aucun papier n’en fait une droite ; utilisez regress = "x_on_y", ou `mle`
regression-values-out-of-reach = elle ne peut prendre ces valeurs
regression-no-location = aucune position ne redresse au mieux le tracé : il s’améliore jusqu’à une position extrême

## A variable that takes its law from a fit

lending-unknown-fit = il n’y a pas d’analyse d’ajustement `{ $fit }`
known-fitting-analyses = les analyses d’ajustement sont { $names }
    .none = il n’y a aucune analyse d’ajustement
lending-no-single-law = l’ajustement `{ $fit }` n’a pas de loi unique pour cette variable
lending-set-group = donnez à `group` la valeur { $groups }
lending-remove-group = retirez `group`
lending-several-runs = l’ajustement `{ $fit }` comporte plusieurs calculs
    .hint = balayez l’analyse qui utilise la variable ; l’ajustement suit ses paramètres
lending-law-not-fitted = `{ $fit }` n’ajuste pas la loi { $law }
    .hint = ajoutez-la aux `laws` de cette analyse, ou omettez `law`
lending-regression-uncertainty = la régression sur les rangs ne mesure pas sa propre incertitude
    .hint = ajustez avec method = "mle"
lending-no-law = `{ $variable }` n’a pas de loi : dans l’ajustement `{ $fit }`, pour la loi { $law }, { $reason }
lending-no-standard-errors = les paramètres n’ont pas d’erreur type à échantillonner

## The keys of a break model

break-unknown-system = il n’y a pas de système `break_records` nommé `{ $name }`
known-break-records = les systèmes de ce type sont { $names }
    .none = il n’y a aucun système de ce type
break-too-many-covariates = un modèle de casses est limité à { $most } covariables
    .hint = gardez celles que l’AIC favorise
break-not-one-a-pipe = `{ $key }` a { $count } { $count ->
        [one] valeur
       *[other] valeurs
    }, mais la table des conduites a { $rows } { $rows ->
        [one] ligne
       *[other] lignes
    }
    .hint = construisez cette valeur avec les colonnes de cette table
break-covariate-undefined = la covariable `{ $name }` vaut { $value } pour { $undefined } { $undefined ->
        [one] conduite
       *[other] conduites
    } sur { $count }, par exemple `{ $pipe }`
    .hint = remplissez ces cellules, donnez-leur une valeur avec `if`, ou écartez ces conduites avec `where`
break-covariate-constant = la covariable `{ $name }` est constante : { $value } pour { $count ->
        [one] la seule conduite
       *[other] les { $count } conduites
    }
    .hint = son effet ne se distingue pas du taux ; retirez-la
break-covariate-named-as-parameter = `{ $name }` est le nom d’un paramètre du modèle
    .hint = renommez la covariable
break-edges-must-rise = les valeurs de `edges` doivent croître
    .hint = par exemple edges = [1950, 1970]
break-one-sided-backtest = une validation rétrospective demande des casses des deux côtés, mais il y en a { $before } avant cette date et { $after } après
    .hint = choisissez une date dans la période d’observation

## The results of a break model

break-few-breaks = L’ajustement repose sur { $count } { $count ->
        [one] casse
       *[other] casses
    }.
break-few-breaks-in-group = L’ajustement repose sur { $count } { $count ->
        [one] casse
       *[other] casses
    }. Les prévisions de ces conduites utilisent l’ajustement du réseau entier.
break-constant-in-group = { $count ->
        [one] La seule conduite de ce groupe n’a qu’une
       *[other] Les { $count } conduites de ce groupe ont la même
    } valeur de { $covariates } : son effet est inclus dans le taux.
break-boundary = { $cause }. Il n’y a pas d’estimation de { $unknown }. La prévision n’utilise que ce que les données fixent.
break-shape-vanishes = La vraisemblance croît quand `first_shape` tend vers 0 : les données ne disent pas quand ces conduites ont cassé la première fois, mais seulement que { $percent } % d’entre elles cassent, à raison de { $rate } casses par an chacune
break-repeats-vanish = Aucune conduite ne casse deux fois : la vraisemblance croît quand `repeat_rate` tend vers 0
break-contagion-vanishes = La vraisemblance croît quand `contagion` tend vers 0 : rien ne montre qu’une casse rende la suivante plus probable
break-no-peak = La vraisemblance n’a pas de sommet : elle croît, ou stagne, vers un bord
break-none-to-fit = il n’y a aucune casse à ajuster
# A report puts these three after "no result for".
break-model-failed = `{ $model }` : { $reason }
break-no-forecast = la prévision : le modèle n’a pas pu être ajusté pour elle
break-no-backtest = la validation rétrospective : le modèle n’a pas pu être ajusté pour elle

## Simulation studies of breaks

break-list-not-positive = `{ $key }` doit contenir des nombres positifs
    .hint = donnez-en au moins un, et aucune cellule vide
window-study-no-pipe = toutes les conduites sont posées après `until`
    .hint = il s’agit d’années civiles dans les deux cas
window-study-too-many-breaks = un historique est limité à 100 millions de casses
    .hint = les taux sont par conduite et par an
clustering-rule-not-negative = il faut un nombre positif ou nul
clustering-zone-too-full = une zone est limitée à 10 000 premières casses
    .hint = `density` est un nombre par mètre
