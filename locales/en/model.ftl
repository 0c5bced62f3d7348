# Scenario files, their names, the model built from them, and the words that results make themselves.

## Scenario files

scenario-size-limit = a scenario file is limited to 16 MB
scenario-too-many-variables = random variables are limited to 100,000
    .hint = split the study
scenario-extends-itself = `{ $name }` extends itself, directly or not
    .hint = remove one `extends`
scenario-chain-too-long = a chain of `extends` is limited to { $most }
    .hint = merge some files
scenario-fault-in-run = { $cause } ({ $run })

## TOML syntax

toml-invalid = this is not valid TOML: { $cause }
toml-remedy-curly-quotes = this line has curly quotes, as word processors make them; use straight ones: "..."
toml-remedy-duplicate = this name is already defined above; remove or rename one of the two
toml-remedy-decimal-comma = write decimals with a point: 1.5, not 1,5
toml-remedy-backslash = write paths with `/`; a backslash starts an escape in TOML
toml-remedy-no-break-space = this line has a no-break space; replace it with an ordinary one
toml-remedy-accented-key = put a name with accents or Greek letters in quotes, as in "τ" = 3
toml-remedy-general = a line is `key = value` or `[section]`; text and formulas go in double quotes

## The schema. A subject is a key in backquotes, or one of the two phrases below.

schema-subject-item = an item of `{ $key }`
schema-subject-scenario = the scenario
schema-damaged = the built-in schema is damaged
    .hint = reinstall betaline
schema-wrong-format = this version of betaline reads format { $format }, not { $written }
    .hint = write `format = { $format }`, or upgrade betaline if the file comes from a newer one
schema-unknown-key = { $subject } has no key `{ $key }`
schema-missing-key = { $subject } lacks the key `{ $key }`
schema-unknown-choice = { $subject } cannot be `{ $text }`
schema-too-small = { $subject } is too small
    .hint = it must be { $limit } or more
schema-too-large = { $subject } is too large
    .hint = it must be { $limit } or less
schema-wrong-length = { $subject } has the wrong number of items, { $items }
schema-cannot-be-text = { $subject } cannot be text
schema-cannot-be-list = { $subject } cannot be a list
schema-cannot-be-table = { $subject } cannot be a table
schema-cannot-be-boolean = { $subject } cannot be true or false
schema-cannot-be-this-number = { $subject } cannot be this number
schema-cannot-be-bare-number = { $subject } cannot be a bare number
    .hint = write {"{"} pf = 1e-3 {"}"} or {"{"} beta = 3.8 {"}"}
schema-remedy-move-to-top = move it to the top of the file, above the first [section]
schema-remedy-add = add it
schema-remedy-add-format = start the file with `format = { $format }`
schema-remedy-add-choice = add it; the choices are { $choices }
schema-remedy-add-described = add it. { $description }
schema-remedy-exactly = give exactly { $limit }
schema-remedy-at-least = give at least { $limit }
schema-remedy-unquote = remove the quotes round the number
schema-remedy-parameter = a parameter is a plain number or a list of them; a formula goes under [quantities]
schema-remedy-write = write { $forms }
schema-form-formula = a formula in quotes
schema-form-text = text in quotes
schema-form-number = a number
schema-form-whole-number = a whole number
schema-form-boolean = true or false
schema-form-list = a list in [ ]
schema-form-table = a table in {"{"} {"}"}
known-schema-keys = the keys here are { $names }
    .none = there are no keys here
known-schema-choices = the choices are { $names }
    .none = there are no choices

## Names

scope-invalid-name = `{ $name }` cannot be used as a name in formulas
    .hint = use letters, digits and `_`, and start with a letter
scope-reserved-name = `{ $name }` is reserved in formulas
    .hint = choose another name
scope-defined-twice = `{ $name }` is defined under both [{ $first }] and [{ $second }]
    .hint = rename one: parameters, variables, data, systems and quantities share their names
scope-undefined = `{ $name }` is not defined
scope-no-such-output = the system `{ $name }` has no output `{ $output }`
scope-has-no-members = `{ $name }` is not a table or a system
    .hint = remove the dot and what follows it
scope-needs-member = `{ $name }` holds several values
    .hint = name one of its columns or outputs, as in `{ $name }.length`
scope-remedy-limit-state = formulas cannot read a limit state; put its formula under [quantities] and use that in both
scope-remedy-column = did you mean the column `{ $table }.{ $name }`?
scope-remedy-exp = write `exp(x)` for a power of e
scope-remedy-define = define it
known-scenario-names = the names defined are { $names }
    .none = there are no names defined
known-system-outputs = the outputs, with the inputs given, are { $names }
    .none = there are no outputs, with the inputs given,

## Cycles

cycle-of-one = { $names } is defined in terms of itself
    .hint = use `solve` for an equation
cycle-of-several = { $names } are defined in terms of each other, in a cycle
    .hint = break the cycle; an implicit equation is written with `solve`
cycle-through-fit = a cycle: the fit behind { $names } reads its own result
    .hint = fit to data and parameters only
cycle-among-correlated = among the variables correlated with { $names }, the law of one depends on another
    .hint = express their dependence by a conditional law or by a correlation, not both
cycle-through-correlation = a correlation of { $names } reads one of the variables that it ties together
    .hint = build it from parameters; for a length, use the parameter that gives `size`
cycle-of-limit-states = { $names } { $count ->
        [one] is a part of itself
       *[other] are parts of each other, in a cycle
    }
    .hint = list only other limit states in `any` and `all`

## The model as a whole

model-not-built = `{ $name }` could not be built, for no known reason
    .hint = report this as a fault of betaline
model-too-many-nodes = the model is limited to 10 million nodes in its graph
    .hint = use shorter vectors, or fewer operations on them

## A table's `where`

where-not-fixed = `where` must give one fixed value a row
    .hint = compare columns of this table with numbers, texts or parameters
where-keeps-nothing = { $count ->
        [one] `where` does not keep the only row
       *[other] `where` keeps none of the { $count } rows
    }
    .hint = check the formula; texts must match exactly, case included
where-column-hides-value = In the `where` of `{ $table }`, `{ $name }` is the table's column and hides the scenario's own `{ $name }`. Rename that one if you meant it, or write `{ $table }.{ $name }` for the column.
where-value-hides-column = In the `where` of `{ $table }`, `{ $name }` is the scenario's own `{ $name }` and hides the column `{ $header }`. Write `{ $table }.{ $name }` if you meant the column, or rename one of the two.
data-sheet-unused = `{ $table }` is not a workbook, so its `sheet` has no effect. Check that `file` names the right one.

## Variables

variable-lacks-law = `{ $name }` lacks the key `law`
    .hint = add it, as in law = "normal", or take the law from a `fit`
variable-keys-need-fit = `group` and `parameter_uncertainty` go with `fit`
    .hint = remove them, or add it
variable-lengths-differ = `{ $name }` has { $count } { $count ->
        [one] element
       *[other] elements
    } by one key and { $other } by another
    .hint = `size`, `positions` and vector parameters must agree
variable-at-element = { $cause } (element { $element })
variable-too-many-elements = random variables are limited to 100,000, vectors counted by element, and none may be empty
    .hint = change the vector's length
variable-characteristic-range = `characteristic` must be between 0 and 1
    .hint = 0.05 is the 5% quantile
variable-field-incomplete = a field needs both `positions` and `correlation_length`
    .hint = give both, or only `size` for independent copies
variable-position-not-finite = position { $position } is not a finite number
    .hint = fill the empty cell
variable-must-be-a-period = it must be a period above 1
variable-atoms-random = `{ $key }` cannot depend on a random variable
    .hint = draw a case number, and choose the value with `if` or `interp`
variable-points-conditional = a law given by `{ $key }` cannot be conditional
    .hint = give its parameters
variable-bounds-empty = the law has no probability between these bounds
    .hint = `lower` must be under `upper`, and the law must reach between them

## Variables that take their law from a fit

variable-key-beside-fit = `{ $key }` and `fit` both set the law's parameters
    .hint = keep one of the two
variable-fitted-elements-differ = the elements of a fitted variable share one law
    .hint = give single bounds, and as many `positions` as `size`
variable-fitted-bounds-empty = the fitted law has no probability between these bounds
    .hint = widen them
variable-fit-error-not-shared = The fit `{ $fit }` lends { $laws } to variables, and the errors of these laws are drawn independently although they come from one sample. Take one law for all.

## The variables at a point where an output is undefined

variable-values-at-fault = { $cause }, where { $values }
variable-value = { $name } = { $value }
variable-range = { $name } = { $least } to { $greatest }
variable-separator = ,{" "}

## Correlations

correlation-no-such-variable = there is no random variable `{ $name }`
known-random-variables = the variables are { $names }
    .none = there are no variables
correlation-too-many = variables correlated together are limited to 5,000
    .hint = a field, with `positions`, has no such limit
correlation-repeated = { $both } are correlated twice, or are one variable
    .hint = list each pair of two variables once
correlation-needs-measure = a correlation needs `pearson` or `spearman`
    .hint = give exactly one
correlation-inconsistent = the correlations among { $names } cannot all hold at once
    .hint = their matrix is not positive definite (pairs not listed count as 0): weaken one, or add a pair
correlation-no-variance = `{ $name }` has no finite variance
    .hint = give a rank correlation, `spearman`, between continuous laws
correlation-shapes-differ = { $both } differ in length, in `positions` or in `correlation_length`
    .hint = vectors are correlated element by element; or use a conditional law
correlation-with-fit-error = `{ $name }` has `parameter_uncertainty`, so it cannot be correlated as well
    .hint = remove one of the two; variables that take one fit already share its error
correlation-with-conditional-law = `{ $name }` has a conditional law, so it cannot be correlated as well
    .hint = put the dependence in its parameters
correlation-out-of-reach = the laws of { $both } cannot have a correlation of { $wanted }
    .hint = with these laws it must lie between { $least } and { $greatest }; `spearman` reaches further
correlation-fields-vary = the fields { $both } have laws whose shape varies by element
    .hint = give a rank correlation, `spearman`, between continuous laws

## Limit states and targets

limit-state-not-declared = there is no limit state `{ $name }`
known-declared-limit-states = the limit states are { $names }
    .none = there are no limit states
limit-state-needs-definition = the limit state `{ $name }` needs `g`, `any` or `all`
    .hint = give exactly one, as in g = "resistance - load"
limit-state-empty-margin = `g` is an empty vector
    .hint = give at least one margin
limit-state-is-comparison = `g` is a comparison, but failure is g <= 0
    .hint = write a margin that is positive when safe: `R - S`, not `R < S` or `R - S <= 0`
limit-state-system-too-large = a system is limited to 10 million modes, nested { $deepest } deep
    .hint = flatten it
target-needs-level = a target needs `pf` or `beta`
    .hint = give exactly one
target-no-such-preset = there is no target preset `{ $name }`
known-target-presets = the presets are { $names }
    .none = there are no presets

## Results

results-unreadable = this is not a betaline results file: { $cause }
results-newer-format = these results are in format { $format }, from a newer betaline
    .hint = upgrade it
results-failure-of = `{ $name }`: { $cause }
results-margin-is-constant = the margin does not vary with any random variable
results-undecided-by-doubt = The verdict on `{ $name }` is undecided: the method's checks leave Pf anywhere from { $low } to { $high }, on both sides of the target.
