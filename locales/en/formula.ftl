# Formulas: mistakes in their text, and why a value is undefined.

## Characters and tokens

formula-bad-number = `{ $text }` is not a number
formula-unclosed-text = this text has no closing quote
    .hint = end it with `'`
formula-bad-character = `{ $character }` has no meaning in a formula

## Remedies for a character that has no meaning

formula-for-equals-sign = to compare, write `==`; a formula does not start with `=` or with its own name
formula-for-times-sign = multiply with `*`
formula-for-division-sign = divide with `/`
formula-for-dash = write the minus sign as a plain `-`
formula-for-comparison-sign = compare with `<=`, `>=` and `!=`
formula-for-logic-sign = write `and`, `or` and `not` in words
formula-for-quote = put text between straight single quotes, as in 'PVC'
formula-for-semicolon = separate arguments with `,` and write decimals with a point
formula-for-percent-sign = write a percentage as a fraction: 0.15 for 15%
formula-for-conditional-sign = choose between two values with `if(condition, a, b)`
formula-for-other-sign = the operators are + - * / ^ < <= > >= == != and or not

## Syntax

formula-empty = the formula is empty
    .hint = write one
formula-expected-operator = expected an operator here
formula-expected-value = expected a value here
formula-expected-name = expected a name here
formula-expected-bracket = expected `{ $bracket }` here
formula-ends-before-operator = the formula ends where an operator should follow
formula-ends-before-value = the formula ends where a value should follow
formula-ends-before-name = the formula ends where a name should follow
formula-ends-before-bracket = the formula ends where `{ $bracket }` should follow
formula-too-deep = nesting in a formula is limited to { $most } levels
    .hint = name the inner parts under [quantities]
formula-chained-comparisons = comparisons cannot be chained
    .hint = write `a < b and b < c`

## Remedies for what stands in place of the expected

formula-complete-it = complete it
formula-stray-comma = write decimals with a point: 1.5, not 1,5
formula-stray-bracket = check that the brackets pair up and that none is empty
formula-stray-value = a product needs its `*`, as in `2*x`; units go in the `unit` key
formula-stray-operator = an operator stands between two values

## Texts and vectors

formula-text-for-number = the text '{ $text }' stands where a number is needed
    .hint = text can only be compared with a text column, by `==` or `!=`
vector-too-long = a vector is limited to 10 million elements
    .hint = split the study
vector-lengths-differ = vectors of { $first } and { $other } elements cannot be combined
    .hint = vectors combine element by element, so their lengths must agree
vector-index-on-number = this is a single number, not a vector
    .hint = remove the index
vector-index-random = an index cannot be random
    .hint = choose between elements with `if` or `interp`
vector-no-such-element = there is no element { $position } among { $length }
    .hint = elements count from 1: `v[1]` is the first and `last(v)` the last

## Functions

function-unknown = there is no function `{ $name }`
known-formula-functions = the functions are { $names }
    .none = there are no functions
function-log-ambiguous = `log` could mean either base
    .hint = write `ln` for base e or `log10` for base 10
function-argument-count = `{ $name }` takes { $count } { $count ->
        [one] argument
       *[other] arguments
    }, not { $given }
    .hint = write `{ $signature }`
function-miscalled = `{ $name }` cannot be called so
function-of-empty-vector = `{ $name }` of an empty vector has no value
    .hint = check the data's `where`
function-clamp-bounds-crossed = `clamp` has a lower bound above its upper bound
function-diff-of-number = `diff` takes a vector, and this is a single number
    .hint = it gives the differences between neighbours, as in `diff([a, b, c])`, and is no derivative
sort-undefined-element = an element given to sort is undefined

## interp and extrapolate

interp-too-few-points = a chart needs two vectors of at least two points
    .hint = write `{ $function }(x, xs, ys)`
interp-abscissa-out-of-order = the chart's abscissas must rise or fall throughout; number { $position } does not
    .hint = sort the points and remove repeated or empty ones
interp-out-of-order = the abscissas given to { $function } are out of order
interp-empty-cell = the chart given to { $function } has an empty cell
interp-outside-chart = interp({ $x }, ...) lies outside its chart, { $first } to { $last } (`clamp` holds x at the ends, and `extrapolate` continues the lines)
interp-infinitely-far = extrapolate({ $x }, ...) lies infinitely far from its chart

## solve

solve-unknown-not-a-name = the first argument of `solve` names the unknown
    .hint = for example `solve(y, y^2 - 2, 0, 5)`
solve-too-deep = `solve` can be nested at most { $most } deep
    .hint = eliminate an unknown by hand
solve-unknown-unused = this equation does not depend on its unknown `{ $name }`
    .hint = write the equation out inside `solve`; a named quantity cannot see the unknown
solve-undefined-at-bound = in solve, at { $unknown } = { $bound }, { $cause }
solve-jumps = solve finds no { $unknown } between { $lower } and { $upper }: the equation jumps or is undefined on the way
solve-one-sign = solve finds no { $unknown } between { $lower } and { $upper }: the equation has one sign at both bounds

## Undefined values

formula-undefined-operation = { $operation } is undefined
formula-undefined-constant = it uses a constant that is undefined, or an empty cell

## Decimal commas

comma-among-arguments = a comma separates arguments: if { $written } is one number, write it with a point, as in `{ $decimal }`; the call is `{ $signature }`
comma-splits-number = In `{ $place }`, { $advice }.
comma-beside-remedy = { $remedy }. Also, { $advice }
comma-advice = `{ $written }` is read as two values: write `{ $decimal }` for one number, or put a space after the comma for two
comma-advice-thousands = `{ $written }` is read as two values: write `{ $decimal }` or `{ $whole }` for one number, or put a space after the comma for two

## Other tools' habits, in formulas

habit-write = write `{ $formula }`
habit-pi = the constant π is written `pi`
habit-truth = write 1 for true and 0 for false
habit-atan2 = write `atan2(y, x)`, with y first; a spreadsheet has x first
habit-normal-law = write `normal_cdf(z)` for the cumulative probability, with z = (x - mean) / std
habit-draw = formulas draw nothing: declare a variable with its `law` under [variables], and use its name

## Other tools' habits, in variables

habit-lognormal-mean = write `mean` for the mean of the variable itself, or `log_mean` for that of its logarithm, which is the usual μ of a lognormal law
habit-lognormal-std = write `std` for the standard deviation of the variable itself, or `log_std` for that of its logarithm, which is the usual σ of a lognormal law
habit-mean-or-location = write `location` for this law's parameter μ, or `mean` for its mean; they can differ
habit-std-or-scale = write `scale` for this law's parameter σ, or `std` for its standard deviation; they differ
habit-variance = write `std`, with the square root of the variance
habit-cov = write `cov`, as a fraction: 0.15 for 15%
habit-loc-of-normal = write `mean`, and `std` in place of `scale`
habit-loc-of-uniform = write `lower`, and `upper` for loc + scale
habit-truncate = to cut a law off there, write `{ $truncation }`; a uniform, triangular, pert or beta law has its own `{ $bound }`
habit-constant = a value without scatter goes under [parameters], as in `x = 5`
habit-truncated-normal = write `law = "normal"` with `truncate = {"{"} lower = ..., upper = ... {"}"}`, in values of the variable itself
habit-genextreme = write `gev`, and change the sign of SciPy's c: here a positive `shape` is the heavy tail
habit-weibull-max = declare a `weibull` variable, and subtract it from the upper bound under [quantities]
habit-bernoulli = write `law = "binomial"` with `trials = 1` and `probability`
habit-chi-square = write `law = "gamma"` with `scale = 2`, and half the degrees of freedom as `shape`
