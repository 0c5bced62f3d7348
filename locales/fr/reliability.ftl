# The keys of analyses; `evaluate`, FOSM, FORM, SORM, Monte Carlo and Sobol' indices.

## Keys of analyses

analysis-without-limit-state = cette analyse n’a aucun état limite à évaluer
    .hint = ajoutez-en un, par exemple [limit_states.NOM] avec g = "R - S"
effort-two-stops = `samples` et `target_cov` disent tous deux quand s’arrêter
    .hint = avec `target_cov`, plafonnez le travail par `max_calls`
effort-max-calls-alone = `max_calls` va avec `target_cov`
    .hint = pour un nombre fixe, écrivez `samples`

## At the centre: `evaluate` and `fosm`

margin-undefined-at-means = g n’est pas défini aux moyennes : { $cause }
margin-undefined-at-medians = g n’est pas défini aux médianes : { $cause }
evaluate-no-value = `{ $subject }` n’a pas de valeur : { $cause }.
fosm-law-without-std = la loi de `{ $name }` n’a pas d’écart-type ; utilisez `form`
fosm-no-slope = g n’a pas de pente finie et non nulle aux moyennes : FOSM ne voit aucune dispersion ; utilisez `form` ou `auto`

## The search for design points

design-search-out-of-calls = la recherche n’a pas convergé dans sa part des appels.
design-search-out-of-steps = la recherche n’a pas convergé en { $count } { $count ->
        [one] itération
       *[other] itérations
    }. Augmentez `max_iterations`, ou utilisez `auto`.
design-search-not-smooth = la recherche n’a pas convergé : g change de signe à { $distance } écarts-types du centre, sans point de conception régulier (un angle ou un saut). Utilisez `auto`.
design-search-flat = la recherche n’a pas convergé : g n’a de pente en aucun point de départ. Utilisez `auto`.
design-search-flat-program = la recherche n’a pas convergé : la sortie du programme ne suit pas ses entrées, ou a trop peu de chiffres. Affichez-en davantage, ou utilisez `auto`.
design-search-always-negative = la recherche n’a pas convergé : g est restée négative partout, et il n’y a peut-être pas de point de conception. Vérifiez les bornes des lois, ou utilisez `auto`.
design-search-always-positive = la recherche n’a pas convergé : g est restée positive partout, et il n’y a peut-être pas de point de conception. Vérifiez les bornes des lois, ou utilisez `auto`.

## FORM

form-discrete-variable = la variable `{ $name }` est discrète, et cette méthode demande des dérivées. Utilisez `auto`.
form-undefined-at-design-point = `{ $subject }` devient indéfini à son point de conception, ce qui compte comme une défaillance : { $cause }.
form-sides-unsearched = `{ $subject }` a plus de branches sous `min` ou `max` qu’il n’a été possible d’en explorer, et l’une d’elles peut porter un point de conception plus proche. Utilisez `auto`.
form-only-nearest-counted = `{ $subject }` a { $count } points de conception qui comptent. Le premier ordre ne retient que le plus proche ; avec tous, la probabilité pourrait être { $factor } fois plus grande. Utilisez `auto`.
sensitivity-left-out = `{ $subject }` présente un saut ou un angle à la valeur actuelle de { $parameters } : cette sensibilité est omise. Comparez plutôt deux calculs.

## SORM

sorm-too-many-variables = SORM est limitée à { $most } variables. Utilisez `auto`.
sorm-no-curvature = la courbure de g n’est pas définie en son point de conception. Utilisez `auto`.
sorm-singular = toutes les formules du second ordre sont singulières en un point de conception. Utilisez `auto`.
sorm-too-curved = `{ $subject }` est trop courbe en son point de conception pour les formules du second ordre, proches de leur singularité ou discordantes (le plus petit 1 + β × courbure vaut { $least }). Utilisez `auto`.
sorm-all-points-counted = `{ $subject }` a { $count } { $count ->
        [one] point de conception ; Pf le prend
       *[other] points de conception ; Pf les prend tous
    }, mais il peut en exister d’autres. Confirmez avec `auto`.
sorm-some-points-counted = `{ $subject }` a { $total } points de conception, et Pf ne prend que { $count ->
        [one] le plus proche
       *[other] les { $count } plus proches
    }. Utilisez `auto`.

## Systems of linearised modes

modes-one-failed = pour `{ $name }`, { $cause }
modes-out-of-reach = Dans `{ $name }`, aucun point de conception n’est à portée pour { $modes }, supposés rester tels qu’au centre. Un échantillonnage peut le confirmer.
modes-hang-on-skipped = il dépend de { $modes }, sans point de conception. Utilisez `auto`.
modes-too-many = plus de { $most } de ses modes comptent. Utilisez `auto`.
modes-too-many-combinations = ses modes se combinent de plus de { $most } façons. Utilisez `auto`.
modes-not-integrable = ses modes linéarisés ne peuvent être intégrés à 5 % près. Utilisez `auto`.

## The check of an approximation by sampling

confirm-too-costly = le modèle est trop coûteux pour être échantillonné d’office.
confirm-parallel-modes = `{ $name }` a des modes en parallèle, linéarisés chacun à part, ce qui peut fausser Pf de plusieurs fois ; aucun échantillonnage ne l’a confirmé. Utilisez `auto`.
confirm-inconclusive = Un court échantillonnage n’a pas été concluant pour `{ $name }` : rien ne confirme l’approximation. Utilisez `auto`.
confirm-undefined = `{ $name }` est défaillant ou indéfini avec une probabilité de { $pf }, et le résultat ne compte que son point de conception : { $cause }
confirm-never-failed = Un court échantillonnage n’a vu aucune défaillance de `{ $name }`, et situe Pf sous { $bound }. Utilisez `auto`.
confirm-too-low = Un court échantillonnage donne Pf = { $pf } pour `{ $name }` : l’approximation est { $ratio } fois trop faible. Utilisez `auto`.
confirm-too-high = Un court échantillonnage donne Pf = { $pf } pour `{ $name }` : l’approximation est { $ratio } fois trop forte. Utilisez `auto`.

## Every sampler

sampling-undefined-sample = un tirage n’est pas défini : { $cause }. Bornez les entrées par une loi tronquée ou log-normale, ou fixez on_undefined = "fail" ou "safe".
sampling-never-failed = `{ $name }` n’a jamais défailli en { $samples } { $samples ->
        [one] tirage
       *[other] tirages
    }, ce qui ne donne qu’une borne supérieure de Pf.
sampling-few-failures = `{ $name }` n’a défailli que dans { $failures } { $failures ->
        [one] tirage
       *[other] tirages
    } sur { $samples } : fiez-vous à l’intervalle, et non à l’estimation, ou tirez davantage.
sampling-target-cov-missed = `{ $name }` a épuisé { $calls ->
        [one] son seul appel
       *[other] ses { $calls } appels
    } avec un coefficient de variation de { $reached } %, pour { $asked } % demandés : augmentez `max_calls`.
sampling-undefined-as-failures = `{ $name }` n’était pas défini pour { $count } { $count ->
        [one] tirage, compté comme défaillant
       *[other] tirages, comptés comme défaillants
    }.
sampling-undefined-as-safe = `{ $name }` n’était pas défini pour { $count } { $count ->
        [one] tirage, compté comme sûr
       *[other] tirages, comptés comme sûrs
    }.

## Monte Carlo

monte-carlo-no-sample = aucun tirage n’a été fait
monte-carlo-infinite-value = sa valeur est infinie
monte-carlo-undefined-left-out = `{ $name }` n’était pas défini pour { $count } { $count ->
        [one] tirage, exclu
       *[other] tirages, exclus
    } de ses statistiques.

## Sobol' indices

sobol-without-output = cette analyse n’a aucune sortie à expliquer
    .hint = nommez des grandeurs dans `outputs`
sobol-vector-output = `{ $name }` est un vecteur
    .hint = prenez-en un élément, ou appliquez-lui `sum`, `min` ou `max`
sobol-dependent-variable = les indices de Sobol’ demandent des variables indépendantes, mais `{ $name }` est corrélée ou conditionnelle
    .hint = supprimez la dépendance, ou lisez les facteurs d’importance de `form`
sobol-too-many-nodes = une copie du modèle par variable dépasse la limite de 10 millions de nœuds ; groupez les variables en vecteurs
sobol-undefined-sample = un tirage n’est pas défini : { $cause }. Bornez les entrées par une loi tronquée.
sobol-infinite-sample = un tirage est infini : la variance n’existe pas
sobol-constant = elle ne varie pas : il n’y a pas de variance à répartir
sobol-varies-only-rarely = elle ne varie qu’avec des valeurs trop rares pour ces tirages. Augmentez `samples`.
sobol-no-variance = sa queue est si lourde que sa variance est infinie, ou hors de portée de ces tirages : elle ne peut être répartie. Étudiez son logarithme, ou plafonnez sa valeur avec `min`.
sobol-heavy-tail = `{ $name }` a une queue si lourde que quelques tirages portent sa variance, si elle existe. Ses indices sont grossiers, et sans intervalle. Étudiez son logarithme, ou plafonnez sa valeur avec `min`.
sobol-unseen-variance = Une bonne part de la variance de `{ $name }` vient de valeurs trop rares pour ces tirages, et ses indices l’omettent. Ils n’ont pas d’intervalle. Augmentez `samples`, ou plafonnez-la avec `min`.
