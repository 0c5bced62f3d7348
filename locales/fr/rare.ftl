# The samplers for rare failures: `auto`, `importance_sampling` and `subset`.

## Why `auto` chose its sampler

auto-plain-is-cheap = { $failures } des { $samples } premiers tirages { $failures ->
        [one] a défailli
       *[other] ont défailli
    } : le tirage simple est assez économique, et ne suppose rien.
auto-out-of-range = Le point de conception le plus proche est si loin qu’aucun poids ne se distingue de zéro.
auto-nothing-found = Aucune recherche n’a trouvé l’issue rare : le tirage simple donne la seule borne qui ne suppose rien.
auto-plain-because = Le tirage simple est retenu, car { $objection }.
auto-subset-because = La simulation par sous-ensembles est retenue, car { $objection }.
auto-objection-poor-fit = aucun mélange de lois normales n’épouse le domaine de défaillance
auto-objection-missed-region = le tirage d’importance a trouvé bien moins de probabilité qu’une première simulation par sous-ensembles, et manque donc un domaine
auto-objection-few-weights = quelques poids portaient l’estimation du tirage d’importance
auto-mixture = { $rarity } { $fit }.
auto-mixture-with-gain = { $rarity } { $fit } ; chacun de ses tirages vaut environ { $gain } tirages simples.
auto-failure-is-rare = La défaillance est rare.
auto-survival-is-rare = La survie est rare.
auto-mixture-fitted = La recherche a trouvé { $points } { $points ->
        [one] point de conception
       *[other] points de conception
    }, et un mélange de { $laws } { $laws ->
        [one] gaussienne
       *[other] gaussiennes
    } a été ajusté à ce qu’elle a vu de ce domaine

## Importance sampling

importance-no-region = aucun domaine où tirer n’a été trouvé. `auto` ou `monte_carlo` peuvent encore borner la probabilité.
importance-few-weights = Quelques poids portent l’estimation de `{ $name }` : ils valent { $count } { $count ->
        [one] tirage
       *[other] tirages
    }, et l’intervalle peut être trop étroit. Tirez davantage, ou comparez avec `subset`.
importance-too-few-weights = trop peu de tirages portent le poids pour une estimation. Tirez davantage, ou utilisez `subset`.
importance-undefined-in-tails = `{ $name }` n’est pas défini loin dans les queues, pour { $share } de la probabilité trouvée, qui inclut cette part : { $cause }.
importance-misses-region = Le tirage d’importance manque une partie du domaine de défaillance de `{ $name }` : une simulation par sous-ensembles trouve environ { $ratio } fois sa probabilité. Augmentez `max_calls`, ou utilisez `subset` avec beaucoup de `samples`.
importance-form-too-low = FORM et l’échantillonnage divergent sur `{ $name }` : la Pf de FORM est { $ratio } fois trop faible, car l’état limite est courbe ou a plusieurs modes. Retenez la valeur échantillonnée.
importance-form-too-high = FORM et l’échantillonnage divergent sur `{ $name }` : la Pf de FORM est { $ratio } fois trop forte, car l’état limite est courbe ou a plusieurs modes. Retenez la valeur échantillonnée.

## Subset simulation

subset-few-ancestors = ses défaillances descendent d’un ou deux premiers tirages : leur nombre ne dit rien. Augmentez `samples`.
subset-misses-region = La simulation par sous-ensembles manque une partie du domaine de défaillance de `{ $name }` : le tirage d’importance trouve { $pf }. Augmentez `max_calls`, ou écrivez un état limite par mode de défaillance.
subset-found-too-little = La simulation par sous-ensembles a trouvé trop peu : le résultat est celui de son contrôle.
subset-replaced = Les chaînes de la simulation par sous-ensembles n’ont pas atteint une partie du domaine de défaillance de `{ $name }`, ou sont restées en deçà par hasard. Le résultat est celui du tirage d’importance sur tous les domaines trouvés. Utilisez `auto`.

## Why there is no estimate, or no check

rare-constant-undefined = g n’est pas défini : { $cause }
rare-cancelled = le calcul a été annulé.
rare-check-not-reached = une simulation par sous-ensembles n’a pas atteint le domaine de défaillance.
rare-check-no-mixture = le tirage d’importance n’a trouvé aucun mélange adapté au domaine de défaillance.

## What the search left out

rare-search-capped = { $omission } Pf peut être trop faible : accordez plus d’appels, ou scindez l’état limite.
rare-search-left-sides = La recherche des domaines de défaillance de `{ $name }` a atteint une limite, et a laissé de côté des branches d’un `min` ou d’un `max`.
rare-search-left-switches = La recherche des domaines de défaillance de `{ $name }` a atteint une limite, et a laissé de côté des conditions ou des paliers d’une variable discrète.
rare-search-left-regions = La recherche des domaines de défaillance de `{ $name }` a atteint une limite, et a laissé de côté des domaines qu’elle avait trouvés.
rare-search-left-combinations = La recherche des domaines de défaillance de `{ $name }` a atteint une limite, et a laissé de côté des combinaisons de conditions rares.
rare-search-left-pockets = La recherche des domaines de défaillance de `{ $name }` a atteint une limite, et a laissé de côté des plages étroites de ses variables.
rare-search-left-axes = La recherche des domaines de défaillance de `{ $name }` a atteint une limite, et a laissé de côté des variables isolées loin dans leurs queues.
