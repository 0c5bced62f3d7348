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
function-write-power = write `x^y`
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

## interp

interp-too-few-points = a chart needs two vectors of at least two points
    .hint = write `interp(x, xs, ys)`
interp-abscissa-out-of-order = the chart's abscissas must rise or fall throughout; number { $position } does not
    .hint = sort the points and remove repeated or empty ones
interp-out-of-order = the abscissas given to interp are out of order
interp-empty-cell = the chart given to interp has an empty cell
interp-outside-chart = interp({ $x }, ...) lies outside its chart, { $first } to { $last } (`clamp` holds x at the ends)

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
