# Running a study: options, sweeps, searches and shards.

## Options

parameter-unknown = il n’y a pas de paramètre `{ $name }`
    .hint = seul un nom de [parameters] peut être modifié ; déclarez-en un et utilisez-le dans les formules
known-parameters = les paramètres sont { $names }
    .none = il n’y a aucun paramètre
set-malformed = ce n’est pas NOM=VALEUR
    .hint = écrivez un nombre avec un point décimal, comme t=12.5, ou une liste, comme v=[1,2]
set-refused = `--set { $assignment }` : { $cause }
only-unknown = `--only` : { $path } n’a pas d’analyse `{ $name }`
known-analyses = les analyses sont { $names }
    .none = il n’y a aucune analyse
commands-not-allowed = ce scénario lance un programme externe : { $program }
    .hint = il peut faire tout ce que vous pouvez faire. Si vous lui faites confiance, ajoutez `--allow-commands`
study-cancelled = l’étude a été annulée

## Runs

in-the-run = dans l’analyse `{ $analysis }`, pour { $point }
output-hides-limit-state = Dans les `outputs` de `{ $analysis }`, `{ $name }` désigne la valeur de ce nom, et non la marge de l’état limite `{ $name }`. Renommez l’un des deux.
variables-unused = Aucun état limite ni aucune sortie n’utilise { $names } : { $count ->
        [one] sa
       *[other] leur
    } dispersion ne change aucun résultat. Vérifiez les formules.
sweep-step-leads-away = ce `step` ne mène jamais de `from` à `to`
    .hint = donnez-lui le signe de `to` moins `from`
sweep-too-many-runs = une analyse est limitée à 100 000 calculs
    .hint = prenez un pas plus long, ou divisez l’analyse
sweep-map-needs-two = une carte demande un `sweep` sur deux paramètres
    .hint = donnez à chacun au moins deux valeurs
sweep-and-case = `{ $name }` est fixé à la fois par un cas et par le balayage
    .hint = gardez l’un des deux
confirm-near-target = `{ $name }` atteint son objectif selon l’approximation, mais un court échantillonnage donne Pf = { $pf }, qui ne l’atteint pas. Utilisez `auto`.
confirm-contradicted-nearby = L’échantillonnage contredit l’approximation de `{ $name }` dans un calcul voisin, et celui-ci n’a pas été échantillonné. Utilisez `auto`.

## A study's own templates

own-templates-unreadable = impossible de lire le dossier `{ $path }` : { $error }
    .hint = `betaline templates DOSSIER` y écrit les gabarits intégrés
own-templates-too-many = une étude est limitée à 200 gabarits
    .hint = gardez-les dans un dossier à part
own-templates-none-used = `{ $path }` ne contient aucun gabarit utilisé par un rapport
    .hint = nommez-en un { $names }
own-template-limit = un gabarit est limité à 4 Mo

## Find

find-parameter-is-swept = `{ $name }` est à la fois recherché et balayé
    .hint = balayez d’autres paramètres
find-parameter-is-array = `{ $name }` est un tableau
    .hint = recherchez un seul nombre, par exemple un facteur appliqué au tableau
find-which-limit-state = `find` doit savoir quel état limite résoudre
    .hint = nommez-le dans `limit_state`
find-limit-state-not-assessed = `{ $name }` ne figure pas dans les `limit_states` de cette analyse
    .hint = ajoutez-le à cette liste
find-no-target = `{ $name }` n’a pas d’objectif à atteindre
    .hint = donnez-lui-en un, comme target = {"{"} pf = 1e-3 {"}"}
find-ends-are-equal = les deux bornes de `between` sont égales
    .hint = donnez un intervalle qui contient la réponse
find-figure-at = { $figure } pour { $name } = { $value }
find-no-figure = aucun résultat ({ $reason })
find-infinite-margin = g est infini.
find-stopped = la recherche s’est arrêtée à { $name } = { $value } : { $reason }
find-too-few-samples = les tirages sont trop peu nombreux pour voir la probabilité visée près de { $name } = { $value }. Augmentez-les, ou utilisez `auto`.
find-several-crossings = il y a plusieurs franchissements dans l’intervalle : { $low } ; { $within } ; et { $high }. Resserrez `between` sur l’un d’eux.
find-no-crossing = il n’y a aucun franchissement dans l’intervalle : { $low }, et { $high }. Modifiez `between`.
find-jump = `{ $limit_state }` ne satisfait jamais tout juste son critère : il le franchit d’un saut à { $name } = { $value }, de { $safe } à { $other }. La valeur donnée est du côté sûr du saut.
find-crosses-again = `{ $limit_state }` franchit son critère plusieurs fois dans l’intervalle : { $witness }. La valeur donnée est l’un des franchissements ; balayez le paramètre pour voir les autres.

## Shards

shard-malformed-share = écrivez I/N, comme 2/4, avec I de 1 à N et N jusqu’à { $most }
shard-is-not = `{ $name }` n’est pas un fragment
shard-cut-short = `{ $name }` n’est pas un fragment entier : { $error }
shard-newer = `{ $name }` vient d’un betaline plus récent
shard-damaged = `{ $name }` est endommagé ou a été modifié : son empreinte ne correspond pas
shard-other-scenario = { $subject } vient d’un autre scénario : `{ $path }` n’est pas le fichier qu’il a lu
shard-other-data = { $subject } vient d’autres données : `{ $path }` n’est pas le fichier qu’il a lu
shard-other-seed = { $subject } a la graine { $seed }, et non { $expected }
shard-other-options = { $subject } a été calculé avec d’autres options : { $options }, et non { $expected }
shard-no-options = aucune
shard-run-again = recalculez-le, ou donnez à `merge` les --seed, --set et --only des fragments
shard-other-split = `{ $name }` vient d’un partage en { $count } { $count ->
        [one] fragment
       *[other] fragments
    }, mais `{ $first }` d’un partage en { $expected }
shard-other-engine = `{ $name }` vient de { $engine }, mais `{ $first }` de { $expected }
shard-repeated = le fragment { $index } sur { $total } est en double : `{ $other }` et `{ $name }`
shard-each-once = donnez une seule fois chaque fragment d’un même partage
shards-missing = il manque parmi les fragments : { $files }
    .hint = écrivez chacun avec `betaline run`, comme avec --shard { $index }/{ $total }
shards-do-not-cover = les fragments ne couvrent pas les calculs de cette étude
    .hint = recalculez-les
