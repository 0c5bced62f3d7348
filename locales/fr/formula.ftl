# Formulas: mistakes in their text, and why a value is undefined.

## Characters and tokens

formula-bad-number = `{ $text }` n’est pas un nombre
formula-unclosed-text = ce texte n’a pas d’apostrophe fermante
    .hint = terminez-le par `'`
formula-bad-character = `{ $character }` n’a pas de sens dans une formule

## Remedies for a character that has no meaning

formula-for-equals-sign = pour comparer, écrivez `==` ; une formule ne commence ni par `=` ni par son propre nom
formula-for-times-sign = multipliez avec `*`
formula-for-division-sign = divisez avec `/`
formula-for-dash = écrivez le signe moins avec un simple `-`
formula-for-comparison-sign = comparez avec `<=`, `>=` et `!=`
formula-for-logic-sign = écrivez `and`, `or` et `not` en toutes lettres
formula-for-quote = mettez le texte entre apostrophes droites, comme dans 'PVC’
formula-for-semicolon = séparez les arguments par `,` et écrivez les décimales avec un point
formula-for-percent-sign = écrivez un pourcentage comme une fraction : 0.15 pour 15 %
formula-for-conditional-sign = choisissez entre deux valeurs avec `if(condition, a, b)`
formula-for-other-sign = les opérateurs sont + - * / ^ < <= > >= == != and or not

## Syntax

formula-empty = la formule est vide
    .hint = écrivez-en une
formula-expected-operator = un opérateur est attendu ici
formula-expected-value = une valeur est attendue ici
formula-expected-name = un nom est attendu ici
formula-expected-bracket = `{ $bracket }` est attendu ici
formula-ends-before-operator = la formule s’arrête là où un opérateur devrait suivre
formula-ends-before-value = la formule s’arrête là où une valeur devrait suivre
formula-ends-before-name = la formule s’arrête là où un nom devrait suivre
formula-ends-before-bracket = la formule s’arrête là où `{ $bracket }` devrait suivre
formula-too-deep = l’imbrication dans une formule est limitée à { $most } niveaux
    .hint = nommez les parties intérieures sous [quantities]
formula-chained-comparisons = les comparaisons ne peuvent pas s’enchaîner
    .hint = écrivez `a < b and b < c`

## Remedies for what stands in place of the expected

formula-complete-it = complétez-la
formula-stray-comma = écrivez les décimales avec un point : 1.5, et non 1,5
formula-stray-bracket = vérifiez que les parenthèses et les crochets vont par paires, et qu’aucune paire n’est vide
formula-stray-value = un produit demande son `*`, comme dans `2*x` ; les unités vont dans la clé `unit`
formula-stray-operator = un opérateur se place entre deux valeurs

## Texts and vectors

formula-text-for-number = le texte '{ $text }' figure là où il faut un nombre
    .hint = un texte ne peut qu’être comparé à une colonne de texte, par `==` ou `!=`
vector-too-long = un vecteur est limité à 10 millions d’éléments
    .hint = scindez l’étude
vector-lengths-differ = des vecteurs de { $first } et { $other } éléments ne peuvent pas être combinés
    .hint = les vecteurs se combinent élément par élément : ils doivent avoir la même longueur
vector-index-on-number = ceci est un nombre seul, et non un vecteur
    .hint = retirez l’indice
vector-index-random = un indice ne peut pas être aléatoire
    .hint = choisissez entre les éléments avec `if` ou `interp`
vector-no-such-element = il n’y a pas d’élément { $position } parmi { $length }
    .hint = les éléments se comptent à partir de 1 : `v[1]` est le premier et `last(v)` le dernier

## Functions

function-unknown = il n’y a pas de fonction `{ $name }`
known-formula-functions = les fonctions sont { $names }
    .none = il n’y a aucune fonction
function-log-ambiguous = `log` peut désigner l’une ou l’autre base
    .hint = écrivez `ln` pour la base e ou `log10` pour la base 10
function-argument-count = `{ $name }` prend { $count } { $count ->
        [one] argument
       *[other] arguments
    }, et non { $given }
    .hint = écrivez `{ $signature }`
function-miscalled = `{ $name }` ne peut pas s’appeler ainsi
function-of-empty-vector = `{ $name }` d’un vecteur vide n’a pas de valeur
    .hint = vérifiez le `where` des données
function-clamp-bounds-crossed = `clamp` a une borne inférieure au-dessus de sa borne supérieure
function-diff-of-number = `diff` prend un vecteur, et ceci est un seul nombre
    .hint = il donne les différences entre voisins, comme dans `diff([a, b, c])`, et n’est pas une dérivée
sort-undefined-element = un élément donné à sort n’est pas défini

## interp and extrapolate

interp-too-few-points = un abaque demande deux vecteurs d’au moins deux points
    .hint = écrivez `{ $function }(x, xs, ys)`
interp-abscissa-out-of-order = les abscisses de l’abaque doivent toujours croître ou toujours décroître ; celle de rang { $position } fait exception
    .hint = triez les points, et retirez ceux qui sont répétés ou vides
interp-out-of-order = les abscisses données à { $function } ne sont pas ordonnées
interp-empty-cell = l’abaque donné à { $function } a une cellule vide
interp-outside-chart = interp({ $x }, ...) sort de son abaque, de { $first } à { $last } (`clamp` retient x aux bornes, et `extrapolate` prolonge les droites)
interp-infinitely-far = extrapolate({ $x }, ...) est infiniment loin de son abaque

## solve

solve-unknown-not-a-name = le premier argument de `solve` nomme l’inconnue
    .hint = par exemple `solve(y, y^2 - 2, 0, 5)`
solve-too-deep = `solve` s’imbrique sur { $most } niveaux au plus
    .hint = éliminez une inconnue à la main
solve-unknown-unused = cette équation ne dépend pas de son inconnue `{ $name }`
    .hint = écrivez toute l’équation dans `solve` ; une grandeur nommée ne voit pas l’inconnue
solve-undefined-at-bound = dans solve, pour { $unknown } = { $bound }, { $cause }
solve-jumps = solve ne trouve pas de { $unknown } entre { $lower } et { $upper } : l’équation saute ou n’est pas définie en chemin
solve-one-sign = solve ne trouve pas de { $unknown } entre { $lower } et { $upper } : l’équation a le même signe aux deux bornes

## Undefined values

formula-undefined-operation = { $operation } n’est pas défini
formula-undefined-constant = il utilise une constante non définie, ou une cellule vide

## Decimal commas

comma-among-arguments = la virgule sépare les arguments : si { $written } est un seul nombre, écrivez-le avec un point, comme `{ $decimal }` ; l’appel est `{ $signature }`
comma-splits-number = Dans `{ $place }`, { $advice }.
comma-beside-remedy = { $remedy }. De plus, { $advice }
comma-advice = `{ $written }` se lit comme deux valeurs : écrivez `{ $decimal }` pour un seul nombre, ou mettez une espace après la virgule pour deux
comma-advice-thousands = `{ $written }` se lit comme deux valeurs : écrivez `{ $decimal }` ou `{ $whole }` pour un seul nombre, ou mettez une espace après la virgule pour deux

## Other tools' habits, in formulas

habit-write = écrivez `{ $formula }`
habit-pi = la constante π s’écrit `pi`
habit-truth = écrivez 1 pour vrai et 0 pour faux
habit-atan2 = écrivez `atan2(y, x)`, avec y en premier ; un tableur met x en premier
habit-normal-law = écrivez `normal_cdf(z)` pour la probabilité cumulée, avec z = (x - mean) / std
habit-draw = une formule ne tire rien au hasard : déclarez une variable et sa `law` sous [variables], puis utilisez son nom

## Other tools' habits, in variables

habit-lognormal-mean = écrivez `mean` pour la moyenne de la variable elle-même, ou `log_mean` pour celle de son logarithme, qui est le μ habituel d’une loi log-normale
habit-lognormal-std = écrivez `std` pour l’écart-type de la variable elle-même, ou `log_std` pour celui de son logarithme, qui est le σ habituel d’une loi log-normale
habit-mean-or-location = écrivez `location` pour le paramètre μ de cette loi, ou `mean` pour sa moyenne ; ils peuvent différer
habit-std-or-scale = écrivez `scale` pour le paramètre σ de cette loi, ou `std` pour son écart-type ; ils diffèrent
habit-variance = écrivez `std`, avec la racine carrée de la variance
habit-cov = écrivez `cov`, en fraction : 0.15 pour 15 %
habit-loc-of-normal = écrivez `mean`, et `std` au lieu de `scale`
habit-loc-of-uniform = écrivez `lower`, et `upper` pour loc + scale
habit-truncate = pour y tronquer une loi, écrivez `{ $truncation }` ; une loi uniform, triangular, pert ou beta a son propre `{ $bound }`
habit-constant = une valeur sans dispersion va sous [parameters], comme `x = 5`
habit-truncated-normal = écrivez `law = "normal"` avec `truncate = {"{"} lower = ..., upper = ... {"}"}`, en valeurs de la variable elle-même
habit-genextreme = écrivez `gev`, et changez le signe du c de SciPy : ici un `shape` positif donne la queue lourde
habit-weibull-max = déclarez une variable `weibull`, et retranchez-la de la borne supérieure sous [quantities]
habit-bernoulli = écrivez `law = "binomial"` avec `trials = 1` et `probability`
habit-chi-square = écrivez `law = "gamma"` avec `scale = 2`, et la moitié des degrés de liberté pour `shape`
