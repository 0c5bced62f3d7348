# Probability laws: their names, and what can be wrong with their parameters.

## Names, by identifier

name-law-normal = normale
name-law-lognormal = log-normale
name-law-gumbel = gumbel
name-law-gumbel_min = gumbel_min
name-law-logistic = logistique
name-law-weibull = weibull
name-law-weibull3 = weibull3
name-law-gamma = gamma
name-law-exponential = exponentielle
name-law-gev = gev
name-law-generalized_pareto = generalized_pareto
name-law-uniform = uniforme
name-law-triangular = triangulaire
name-law-pert = pert
name-law-beta = beta
name-law-loglogistic = log-logistique
name-law-student = student
name-law-poisson = poisson
name-law-binomial = binomiale
name-law-discrete = discrète
name-law-none = aucune

## Keys of a law

law-takes-keys = la loi { $law } prend { $keys }
law-takes-keys-or-mean = la loi { $law } prend { $keys }, ou `mean`
law-takes-keys-or-moments = la loi { $law } prend { $keys }, ou `mean` avec `std` ou `cov`
law-takes-moments = la loi { $law } prend `mean` avec `std` ou `cov`
law-takes-optional-keys = { $usage } ; en option, { $keys }
law-unknown-key = `{ $key }` n’est pas un paramètre de la loi { $law }
law-two-sets = `{ $one }` et `{ $other }` appartiennent à deux jeux de paramètres ; ne donnez qu’un seul jeu
law-two-spreads = `std` et `cov` fixent tous deux la dispersion ; n’en donnez qu’un
law-no-spread = cette variable a une moyenne, mais ni `std` ni `cov`
law-missing-keys = il manque { $keys } à cette variable

## Rules on parameters. The subject is a key in backquotes, or `law-key-of-variable`.

law-key-of-variable = le `{ $key }` de `{ $variable }`
law-rule-finite = { $subject } doit être un nombre fini
law-rule-positive = { $subject } doit être positif
law-rule-not-zero-with-cov = { $subject } doit être non nul pour aller avec `cov`
law-rule-above-lower = { $subject } doit être supérieur à `lower`
law-rule-above-location = { $subject } doit être supérieur à `location` (0 par défaut)
law-rule-within-bounds = { $subject } doit être compris entre `lower` et `upper`
law-rule-probability = { $subject } doit être compris entre 0 et 1
law-rule-mean-count = { $subject } doit être compris entre 0 et 1e12
law-rule-whole-count = { $subject } doit être un entier de 0 à 1e12
law-rule-broken-by-value = { $rule }, mais vaut { $value }
law-rule-broken-at-sample = { $rule }, et ne l’est pas
law-without-scatter = une valeur sans dispersion se déclare sous [parameters]

## Listed values

law-weights-unmatched = il y a { $values } { $values ->
        [one] valeur
       *[other] valeurs
    } mais { $weights } poids
    .hint = donnez un poids par valeur
law-values-not-finite = `values` doit contenir des nombres finis
    .hint = donnez-en au moins un, sans cellule vide
law-weights-out-of-range = les poids de `weights` doivent être positifs ou nuls, et non tous nuls
    .hint = leur somme peut différer de 1

## Quantiles and return levels

law-too-few-points = la loi { $law } demande au moins { $needed } { $needed ->
        [one] point
       *[other] points
    }, et non { $given }
    .hint = ajoutez des points, ou donnez ses paramètres
law-points-do-not-rise = les valeurs doivent croître avec la probabilité ou la période de retour
    .hint = chaque paire est [probabilité ou période, valeur] ; pour des minimums, utilisez `quantiles`
law-misses-points = aucune loi { $law } ne passe près de ces points
    .hint = essayez une autre loi

## Why a value is undefined

law-without-mean = la loi de `{ $variable }` n’a pas de moyenne
law-no-value-at-score = la loi { $law } n’a pas de valeur quand la variable normale réduite vaut { $score }
law-impossible-parameters = il n’existe pas de loi { $law } avec les paramètres { $numbers }
law-impossible-parameters-and-bounds = il n’existe pas de loi { $law } avec les paramètres et les bornes { $numbers }
law-no-weibull-shape = aucune loi de Weibull n’a un coefficient de variation de { $cov }
