# Scenario files, their names, the model built from them, and the words that results make themselves.

## Scenario files

scenario-size-limit = un fichier de scénario est limité à 16 Mo
scenario-too-many-variables = le nombre de variables aléatoires est limité à 100 000
    .hint = scindez l’étude
scenario-extends-itself = `{ $name }` s’étend lui-même, directement ou non
    .hint = retirez un `extends`
scenario-chain-too-long = une chaîne de `extends` est limitée à { $most }
    .hint = fusionnez des fichiers
scenario-fault-in-run = { $cause } ({ $run })

## TOML syntax

toml-invalid = ce n’est pas du TOML valide : { $cause }
toml-remedy-curly-quotes = cette ligne a des guillemets typographiques, comme en mettent les traitements de texte ; utilisez des guillemets droits : "..."
toml-remedy-duplicate = ce nom est déjà défini plus haut ; retirez ou renommez l’un des deux
toml-remedy-decimal-comma = écrivez les décimales avec un point : 1.5, et non 1,5
toml-remedy-backslash = écrivez les chemins avec `/` ; en TOML, une barre oblique inverse ouvre une séquence d’échappement
toml-remedy-no-break-space = cette ligne contient une espace insécable ; remplacez-la par une espace ordinaire
toml-remedy-accented-key = mettez entre guillemets un nom qui a des accents ou des lettres grecques, comme dans "τ" = 3
toml-remedy-general = une ligne s’écrit `clé = valeur` ou `[section]` ; les textes et les formules vont entre guillemets doubles

## The schema. A subject is a key in backquotes, or one of the two phrases below.

schema-subject-item = un élément de `{ $key }`
schema-subject-scenario = le scénario
schema-damaged = le schéma intégré est endommagé
    .hint = réinstallez betaline
schema-wrong-format = cette version de betaline lit le format { $format }, et non { $written }
    .hint = écrivez `format = { $format }`, ou mettez betaline à jour si le fichier vient d’une version plus récente
schema-unknown-key = { $subject } n’admet pas de clé `{ $key }`
schema-missing-key = il manque la clé `{ $key }` dans { $subject }
schema-unknown-choice = { $subject } ne peut pas valoir `{ $text }`
schema-too-small = { $subject } a une valeur trop petite
    .hint = il faut au moins { $limit }
schema-too-large = { $subject } a une valeur trop grande
    .hint = il faut au plus { $limit }
schema-wrong-length = { $subject } n’a pas le bon nombre d’éléments : { $items }
schema-cannot-be-text = { $subject } ne peut pas être un texte
schema-cannot-be-list = { $subject } ne peut pas être une liste
schema-cannot-be-table = { $subject } ne peut pas être une table
schema-cannot-be-boolean = { $subject } ne peut valoir ni true ni false
schema-cannot-be-this-number = { $subject } ne peut pas valoir ce nombre
schema-cannot-be-bare-number = { $subject } ne peut pas être un simple nombre
    .hint = écrivez {"{"} pf = 1e-3 {"}"} ou {"{"} beta = 3.8 {"}"}
schema-remedy-move-to-top = déplacez-la en tête du fichier, avant la première [section]
schema-remedy-add = ajoutez-la
schema-remedy-add-format = commencez le fichier par `format = { $format }`
schema-remedy-add-choice = ajoutez-la ; les choix sont { $choices }
schema-remedy-add-described = ajoutez-la. Son aide, en anglais : « { $description } »
schema-remedy-exactly = donnez-en exactement { $limit }
schema-remedy-at-least = donnez-en au moins { $limit }
schema-remedy-unquote = retirez les guillemets autour du nombre
schema-remedy-parameter = un paramètre est un simple nombre ou une liste de nombres ; une formule va sous [quantities]
schema-remedy-write = écrivez { $forms }
schema-form-formula = une formule entre guillemets
schema-form-text = un texte entre guillemets
schema-form-number = un nombre
schema-form-whole-number = un nombre entier
schema-form-boolean = true ou false
schema-form-list = une liste entre [ ]
schema-form-table = une table entre {"{"} {"}"}
known-schema-keys = les clés admises ici sont { $names }
    .none = aucune clé n’est admise ici
known-schema-choices = les choix sont { $names }
    .none = il n’y a aucun choix

## Names

scope-invalid-name = `{ $name }` ne peut pas servir de nom dans les formules
    .hint = utilisez des lettres, des chiffres et `_`, et commencez par une lettre
scope-reserved-name = `{ $name }` est réservé dans les formules
    .hint = choisissez un autre nom
scope-defined-twice = `{ $name }` est défini à la fois sous [{ $first }] et sous [{ $second }]
    .hint = renommez l’un des deux : paramètres, variables, données, systèmes et grandeurs partagent leurs noms
scope-undefined = `{ $name }` n’est pas défini
scope-no-such-output = le système `{ $name }` n’a pas de sortie `{ $output }`
scope-has-no-members = `{ $name }` n’est ni une table ni un système
    .hint = retirez le point et ce qui le suit
scope-needs-member = `{ $name }` contient plusieurs valeurs
    .hint = nommez l’une de ses colonnes ou de ses sorties, comme dans `{ $name }.length`
scope-remedy-limit-state = les formules ne peuvent pas lire un état limite ; placez sa formule sous [quantities] et utilisez cette grandeur aux deux endroits
scope-remedy-column = vouliez-vous dire la colonne `{ $table }.{ $name }` ?
scope-remedy-exp = écrivez `exp(x)` pour une puissance de e
scope-remedy-define = définissez-le
known-scenario-names = les noms définis sont { $names }
    .none = aucun nom n’est défini
known-system-outputs = avec les entrées données, les sorties sont { $names }
    .none = avec les entrées données, il n’y a aucune sortie

## Cycles

cycle-of-one = { $names } est défini en fonction de lui-même
    .hint = utilisez `solve` pour une équation
cycle-of-several = { $names } sont définis en fonction les uns des autres, en cycle
    .hint = rompez le cycle ; une équation implicite s’écrit avec `solve`
cycle-through-fit = un cycle : l’ajustement à l’origine de { $names } lit son propre résultat
    .hint = n’ajustez que sur des données et des paramètres
cycle-among-correlated = parmi les variables corrélées à { $names }, la loi de l’une dépend d’une autre
    .hint = exprimez leur dépendance par une loi conditionnelle ou par une corrélation, pas par les deux
cycle-through-correlation = une corrélation de { $names } lit l’une des variables qu’elle lie
    .hint = construisez-la avec des paramètres ; pour une longueur, utilisez le paramètre qui donne `size`
cycle-of-limit-states = { $names } { $count ->
        [one] fait partie de lui-même
       *[other] font partie les uns des autres, en cycle
    }
    .hint = ne citez que d’autres états limites dans `any` et `all`

## The model as a whole

model-not-built = `{ $name }` n’a pas pu être construit, sans raison connue
    .hint = signalez-le comme un défaut de betaline
model-too-many-nodes = le graphe du modèle est limité à 10 millions de nœuds
    .hint = utilisez des vecteurs plus courts, ou moins d’opérations sur eux

## A table's `where`

where-not-fixed = `where` doit donner une valeur fixe par ligne
    .hint = comparez des colonnes de cette table à des nombres, des textes ou des paramètres
where-keeps-nothing = { $count ->
        [one] `where` ne garde pas l’unique ligne
       *[other] `where` ne garde aucune des { $count } lignes
    }
    .hint = vérifiez la formule ; les textes doivent être identiques, casse comprise
where-column-hides-value = Dans le `where` de `{ $table }`, `{ $name }` désigne la colonne de la table et masque le `{ $name }` du scénario. Renommez ce dernier si c’est lui que vous visiez, ou écrivez `{ $table }.{ $name }` pour la colonne.
where-value-hides-column = Dans le `where` de `{ $table }`, `{ $name }` désigne le `{ $name }` du scénario et masque la colonne `{ $header }`. Écrivez `{ $table }.{ $name }` si vous visiez la colonne, ou renommez l’un des deux.
data-sheet-unused = `{ $table }` n’est pas un classeur : son `sheet` est sans effet. Vérifiez que `file` désigne le bon fichier.

## Variables

variable-lacks-law = il manque la clé `law` dans `{ $name }`
    .hint = ajoutez-la, comme dans law = "normal", ou prenez la loi d’un `fit`
variable-keys-need-fit = `group` et `parameter_uncertainty` vont avec `fit`
    .hint = retirez-les, ou ajoutez `fit`
variable-lengths-differ = `{ $name }` a { $count } { $count ->
        [one] élément
       *[other] éléments
    } selon une clé et { $other } selon une autre
    .hint = `size`, `positions` et les paramètres vectoriels doivent concorder
variable-at-element = { $cause } (élément { $element })
variable-too-many-elements = le nombre de variables aléatoires est limité à 100 000, les vecteurs comptant par élément, et aucune ne peut être vide
    .hint = changez la longueur du vecteur
variable-characteristic-range = `characteristic` doit être entre 0 et 1
    .hint = 0.05 désigne le quantile à 5 %
variable-field-incomplete = un champ demande à la fois `positions` et `correlation_length`
    .hint = donnez les deux, ou seulement `size` pour des copies indépendantes
variable-position-not-finite = la position { $position } n’est pas un nombre fini
    .hint = remplissez la cellule vide
variable-must-be-a-period = il faut une période supérieure à 1
variable-atoms-random = `{ $key }` ne peut pas dépendre d’une variable aléatoire
    .hint = tirez un numéro de cas, et choisissez la valeur avec `if` ou `interp`
variable-points-conditional = une loi donnée par `{ $key }` ne peut pas être conditionnelle
    .hint = donnez ses paramètres
variable-bounds-empty = la loi n’a aucune probabilité entre ces bornes
    .hint = `lower` doit être inférieur à `upper`, et la loi doit prendre des valeurs entre les deux

## Variables that take their law from a fit

variable-key-beside-fit = `{ $key }` et `fit` fixent tous deux les paramètres de la loi
    .hint = gardez l’un des deux
variable-fitted-elements-differ = les éléments d’une variable ajustée partagent une même loi
    .hint = donnez des bornes scalaires, et autant de `positions` que `size`
variable-fitted-bounds-empty = la loi ajustée n’a aucune probabilité entre ces bornes
    .hint = élargissez-les
variable-fit-error-not-shared = L’ajustement `{ $fit }` prête { $laws } à des variables, et les erreurs de ces lois sont tirées indépendamment bien qu’elles viennent d’un même échantillon. Prenez une seule loi pour toutes.

## The variables at a point where an output is undefined

variable-values-at-fault = { $cause }, avec { $values }
variable-value = { $name } = { $value }
variable-range = { $name } = { $least } à { $greatest }
variable-separator = {" "};{" "}

## Correlations

correlation-no-such-variable = il n’y a pas de variable aléatoire `{ $name }`
known-random-variables = les variables sont { $names }
    .none = il n’y a aucune variable
correlation-too-many = le nombre de variables corrélées entre elles est limité à 5 000
    .hint = un champ, avec `positions`, n’a pas cette limite
correlation-repeated = { $both } sont corrélées deux fois, ou sont une même variable
    .hint = ne citez qu’une fois chaque paire de deux variables
correlation-needs-measure = une corrélation demande `pearson` ou `spearman`
    .hint = donnez-en exactement un
correlation-inconsistent = les corrélations entre { $names } ne peuvent pas être toutes vraies à la fois
    .hint = leur matrice n’est pas définie positive (les paires non citées comptent pour 0) : affaiblissez-en une, ou ajoutez une paire
correlation-no-variance = `{ $name }` n’a pas de variance finie
    .hint = donnez une corrélation de rang, `spearman`, entre des lois continues
correlation-shapes-differ = { $both } diffèrent par leur longueur, par `positions` ou par `correlation_length`
    .hint = les vecteurs sont corrélés élément par élément ; sinon, utilisez une loi conditionnelle
correlation-with-fit-error = `{ $name }` a `parameter_uncertainty`, et ne peut donc pas être aussi corrélée
    .hint = retirez l’un des deux ; les variables issues d’un même ajustement partagent déjà son erreur
correlation-with-conditional-law = `{ $name }` a une loi conditionnelle, et ne peut donc pas être aussi corrélée
    .hint = mettez la dépendance dans ses paramètres
correlation-out-of-reach = les lois de { $both } ne peuvent pas avoir une corrélation de { $wanted }
    .hint = avec ces lois, elle doit être entre { $least } et { $greatest } ; `spearman` va plus loin
correlation-fields-vary = les champs { $both } ont des lois dont la forme varie selon l’élément
    .hint = donnez une corrélation de rang, `spearman`, entre des lois continues

## Limit states and targets

limit-state-not-declared = il n’y a pas d’état limite `{ $name }`
known-declared-limit-states = les états limites sont { $names }
    .none = il n’y a aucun état limite
limit-state-needs-definition = l’état limite `{ $name }` demande `g`, `any` ou `all`
    .hint = donnez-en exactement un, comme dans g = "resistance - charge"
limit-state-empty-margin = `g` est un vecteur vide
    .hint = donnez au moins une marge
limit-state-is-comparison = `g` est une comparaison, or il y a défaillance si g <= 0
    .hint = écrivez une marge positive dans le domaine sûr : `R - S`, et non `R < S` ou `R - S <= 0`
limit-state-system-too-large = un système est limité à 10 millions de modes, sur { $deepest } niveaux d’imbrication
    .hint = mettez-le à plat
target-needs-level = un objectif demande `pf` ou `beta`
    .hint = donnez-en exactement un
target-no-such-preset = il n’y a pas d’objectif prédéfini `{ $name }`
known-target-presets = les objectifs prédéfinis sont { $names }
    .none = il n’y a aucun objectif prédéfini

## Results

results-unreadable = ce n’est pas un fichier de résultats de betaline : { $cause }
results-newer-format = ces résultats sont au format { $format }, d’une version plus récente de betaline
    .hint = mettez betaline à jour
results-failure-of = `{ $name }` : { $cause }
results-margin-is-constant = la marge ne dépend d’aucune variable aléatoire
results-undecided-by-doubt = Le verdict sur `{ $name }` est indécis : les contrôles de la méthode laissent Pf entre { $low } et { $high }, de part et d’autre de l’objectif.
