# Probability laws: their names, and what can be wrong with their parameters.

## Names, by identifier

name-law-normal = normal
name-law-lognormal = lognormal
name-law-gumbel = gumbel
name-law-gumbel_min = gumbel_min
name-law-logistic = logistic
name-law-weibull = weibull
name-law-weibull3 = weibull3
name-law-frechet = frechet
name-law-rayleigh = rayleigh
name-law-gamma = gamma
name-law-exponential = exponential
name-law-gev = gev
name-law-generalized_pareto = generalized_pareto
name-law-pearson3 = pearson3
name-law-log_pearson3 = log_pearson3
name-law-uniform = uniform
name-law-triangular = triangular
name-law-pert = pert
name-law-beta = beta
name-law-loglogistic = loglogistic
name-law-student = student
name-law-poisson = poisson
name-law-binomial = binomial
name-law-discrete = discrete
name-law-tabulated = tabulated
name-law-none = none

## Keys of a law

law-takes-keys = the { $law } law takes { $keys }
law-takes-keys-or-mean = the { $law } law takes { $keys }, or `mean`
law-takes-keys-or-moments = the { $law } law takes { $keys }, or `mean` with `std` or `cov`
law-takes-moments = the { $law } law takes `mean` with `std` or `cov`
law-takes-optional-keys = { $usage }; optionally { $keys }
law-unknown-key = `{ $key }` is not a parameter of the { $law } law
law-two-sets = `{ $one }` and `{ $other }` belong to two sets of parameters; give only one set
law-two-spreads = `std` and `cov` both set the spread; give only one
law-no-spread = this variable has a mean but no `std` or `cov`
law-missing-keys = this variable lacks { $keys }

## Rules on parameters. The subject is a key in backquotes, or `law-key-of-variable`.

law-key-of-variable = the `{ $key }` of `{ $variable }`
law-rule-finite = { $subject } must be a finite number
law-rule-positive = { $subject } must be positive
law-rule-not-zero-with-cov = { $subject } must be other than zero to go with `cov`
law-rule-above-lower = { $subject } must be greater than `lower`
law-rule-above-location = { $subject } must be above `location` (0 by default)
law-rule-within-bounds = { $subject } must lie from `lower` to `upper`
law-rule-inside-bounds = { $subject } must lie strictly between `lower` and `upper`
law-rule-inside-known-bounds = { $subject } must lie strictly between `lower` ({ $lower }) and `upper` ({ $upper })
law-rule-spread-fits = { $subject } must be under the most that its mean and bounds allow
law-rule-spread-under = { $subject } must be under { $most }, the most that this mean and these bounds allow
law-rule-probability = { $subject } must lie from 0 to 1
law-rule-mean-count = { $subject } must lie from 0 to 1e12
law-rule-whole-count = { $subject } must be a whole number from 0 to 1e12
law-rule-broken-by-value = { $rule }, but is { $value }
law-rule-broken-at-sample = { $rule }, and is not
law-without-scatter = a value without scatter goes under [parameters]

## Listed values

law-weights-unmatched = { $values ->
        [one] there is { $values } value
       *[other] there are { $values } values
    } but { $weights ->
        [one] { $weights } weight
       *[other] { $weights } weights
    }
    .hint = give one weight a value
law-values-not-finite = `values` must be finite numbers
    .hint = list at least one, and no empty cell
law-weights-out-of-range = `weights` must be zero or more, and not all zero
    .hint = they need not sum to 1

## A tabulated cdf

law-table-unmatched = `values` and `probabilities` differ in length: { $values } and { $probabilities }
    .hint = give, for each value, the probability of being at most that value
law-table-too-short = `values` must be two or more finite numbers
    .hint = list the least value, the greatest and any between, with no empty cell
law-table-jumps = `values` holds { $value } twice, but a tabulated cdf cannot jump
    .hint = list each value once; for a value with a probability of its own, draw a case from a `discrete` law and choose with `if`
law-table-values-fall = `values` must rise, but entry { $entry } is { $value }, after { $before }
    .hint = list the points from the least value to the greatest
law-table-ends = `probabilities` must run from 0 to 1, but run from { $first } to { $last }
    .hint = each is the probability of being at most its value; the tails are not extended, so add the least and the greatest possible value
law-table-probabilities-fall = `probabilities` must never fall, but entry { $entry } is { $value }, after { $before }
    .hint = each is the probability of being at most its value, not that of one class

## Quantiles and return levels

law-too-few-points = the { $law } law needs at least { $needed } { $needed ->
        [one] point
       *[other] points
    }, not { $given }
    .hint = add points, or give its parameters
law-add-spread-or-point = add `std` or `cov`, or a second point
law-spread-needs-one-point = with `std` or `cov`, `{ $key }` takes one point, not { $count }
    .hint = keep one point, or leave the spread out and let the points set it
law-point-out-of-reach = no { $law } law with this `{ $key }` has the value { $value } at this probability
    .hint = check the spread, the probability and any `location` or bounds, or try another law
law-point-ambiguous = { $count } { $law } laws with this `{ $key }` pass through this point
law-choose-mean = their means range from { $first } to { $last }; give `mean` in place of the point
law-points-do-not-rise = the values must rise with the probability or the return period
    .hint = each pair is [probability or period, value]; for minima use `quantiles`
law-misses-points = no { $law } law passes near these points
    .hint = try another law

## Why a value is undefined

law-without-mean = the law of `{ $variable }` has no mean
law-no-value-at-score = the { $law } law has no value at the score { $score }
law-impossible-parameters = there is no { $law } law with the parameters { $numbers }
law-impossible-parameters-and-bounds = there is no { $law } law with the parameters and bounds { $numbers }
law-no-weibull-shape = no Weibull law has a coefficient of variation of { $cov }
law-no-frechet-shape = no Fréchet law has a coefficient of variation of { $cov }
