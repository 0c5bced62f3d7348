# Probability laws: their names, and what can be wrong with their parameters.

## Names, by identifier

name-law-normal = normale
name-law-lognormal = log-normale
name-law-gumbel = gumbel
name-law-gumbel_min = gumbel_min
name-law-logistic = logistique
name-law-weibull = weibull
name-law-weibull3 = weibull3
name-law-frechet = frechet
name-law-rayleigh = rayleigh
name-law-gamma = gamma
name-law-exponential = exponentielle
name-law-gev = gev
name-law-generalized_pareto = generalized_pareto
name-law-pearson3 = pearson3
name-law-log_pearson3 = log_pearson3
name-law-uniform = uniforme
name-law-triangular = triangulaire
name-law-pert = pert
name-law-beta = beta
name-law-loglogistic = log-logistique
name-law-student = student
name-law-poisson = poisson
name-law-binomial = binomiale
name-law-discrete = discrète
name-law-tabulated = tabulée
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
law-rule-inside-bounds = { $subject } doit être strictement compris entre `lower` et `upper`
law-rule-inside-known-bounds = { $subject } doit être strictement compris entre `lower` ({ $lower }) et `upper` ({ $upper })
law-rule-spread-fits = { $subject } doit être inférieur au maximum que permettent sa moyenne et ses bornes
law-rule-spread-under = { $subject } doit être inférieur à { $most }, le maximum que permettent cette moyenne et ces bornes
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

## A tabulated cdf

law-table-unmatched = `values` et `probabilities` n’ont pas la même longueur : { $values } et { $probabilities }
    .hint = donnez, pour chaque valeur, la probabilité de ne pas la dépasser
law-table-too-short = `values` doit contenir au moins deux nombres, tous finis
    .hint = donnez la plus petite valeur, la plus grande et les valeurs intermédiaires, sans cellule vide
law-table-jumps = `values` contient deux fois { $value }, mais une fonction de répartition tabulée ne peut pas faire de saut
    .hint = donnez chaque valeur une seule fois ; pour une valeur qui a sa propre probabilité, tirez un cas dans une loi `discrete` et choisissez avec `if`
law-table-values-fall = `values` doit croître, mais l’élément { $entry } vaut { $value }, après { $before }
    .hint = donnez les points de la plus petite valeur à la plus grande
law-table-ends = `probabilities` doit aller de 0 à 1, mais va de { $first } à { $last }
    .hint = chacune est la probabilité de ne pas dépasser sa valeur ; les queues ne sont pas prolongées, ajoutez donc la plus petite et la plus grande valeur possibles
law-table-probabilities-fall = `probabilities` ne doit jamais décroître, mais l’élément { $entry } vaut { $value }, après { $before }
    .hint = chacune est la probabilité de ne pas dépasser sa valeur, et non celle d’une classe

## Quantiles and return levels

law-too-few-points = la loi { $law } demande au moins { $needed } { $needed ->
        [one] point
       *[other] points
    }, et non { $given }
    .hint = ajoutez des points, ou donnez ses paramètres
law-add-spread-or-point = ajoutez `std` ou `cov`, ou un second point
law-spread-needs-one-point = avec `std` ou `cov`, `{ $key }` prend un seul point, et non { $count }
    .hint = gardez un seul point, ou retirez la dispersion et laissez les points la fixer
law-point-out-of-reach = aucune loi { $law } avec ce `{ $key }` ne prend la valeur { $value } à cette probabilité
    .hint = vérifiez la dispersion, la probabilité et, s’il y en a, `location` ou les bornes, ou essayez une autre loi
law-point-ambiguous = la loi { $law } avec ce `{ $key }` passe par ce point pour { $count } moyennes différentes
law-choose-mean = ces moyennes vont de { $first } à { $last } ; donnez `mean` à la place du point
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
law-no-frechet-shape = aucune loi de Fréchet n’a un coefficient de variation de { $cov }
