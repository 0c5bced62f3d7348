# The keys of analyses; `evaluate`, FOSM, FORM, SORM, Monte Carlo and Sobol' indices.

## Keys of analyses

analysis-without-limit-state = this analysis has no limit state to assess
    .hint = add one, as in [limit_states.NAME] with g = "R - S"
effort-two-stops = `samples` and `target_cov` both say when to stop
    .hint = with `target_cov`, cap the work by `max_calls`
effort-max-calls-alone = `max_calls` goes with `target_cov`
    .hint = for a fixed number, write `samples`

## At the centre: `evaluate` and `fosm`

margin-undefined-at-means = g is undefined at the means: { $cause }
margin-undefined-at-medians = g is undefined at the medians: { $cause }
evaluate-no-value = `{ $subject }` has no value: { $cause }.
fosm-law-without-std = the law of `{ $name }` has no standard deviation; use `form`
fosm-no-slope = g has no finite slope other than zero at the means, so FOSM sees no scatter; use `form` or `auto`

## The search for design points

design-search-out-of-calls = the search did not converge within its share of the calls.
design-search-out-of-steps = the search did not converge in { $count } { $count ->
        [one] iteration
       *[other] iterations
    }. Raise `max_iterations`, or use `auto`.
design-search-not-smooth = the search did not converge: g changes sign { $distance } standard deviations from the centre, but has no smooth design point there (a corner or a jump). Use `auto`.
design-search-flat = the search did not converge: g has no slope to follow at any start. Use `auto`.
design-search-flat-program = the search did not converge: the program's output does not follow its inputs, or has too few digits. Print more of them, or use `auto`.
design-search-always-negative = the search did not converge: g stayed negative everywhere it looked, so there may be no design point. Check the bounds of the laws, or use `auto`.
design-search-always-positive = the search did not converge: g stayed positive everywhere it looked, so there may be no design point. Check the bounds of the laws, or use `auto`.

## FORM

form-discrete-variable = the variable `{ $name }` is discrete, and this method needs slopes. Use `auto`.
form-undefined-at-design-point = `{ $subject }` becomes undefined at its design point, which counts as failure: { $cause }.
form-sides-unsearched = `{ $subject }` has more sides under `min` or `max` than could be searched, and a nearer design point may lie on one of them. Use `auto`.
form-only-nearest-counted = `{ $subject }` has { $count } design points that matter. The first-order result counts only the nearest; with all of them the probability could be { $factor } times as large. Use `auto`.
sensitivity-left-out = `{ $subject }` has a jump or a corner at the present value of { $parameters }, so that sensitivity is left out. Compare two runs instead.

## SORM

sorm-too-many-variables = SORM is limited to { $most } variables. Use `auto`.
sorm-no-curvature = g has no curvature at its design point. Use `auto`.
sorm-singular = every second-order formula is singular at a design point. Use `auto`.
sorm-too-curved = `{ $subject }` is too strongly curved at its design point for the second-order formulas, which are near their singularity or disagree (the least 1 + beta x curvature is { $least }). Use `auto`.
sorm-all-points-counted = `{ $subject }` has { $count } { $count ->
        [one] design point; Pf takes it
       *[other] design points; Pf takes them all
    }, but more may exist. Use `auto` to confirm.
sorm-some-points-counted = `{ $subject }` has { $total } design points, and Pf takes only the nearest { $count }. Use `auto`.

## Systems of linearised modes

modes-one-failed = for `{ $name }`, { $cause }
modes-out-of-reach = In `{ $name }`, no design point was found within reach for { $modes }, taken to stay as they are at the centre. Sampling can confirm it.
modes-hang-on-skipped = it hangs on { $modes }, with no design point. Use `auto`.
modes-too-many = more than { $most } of its modes matter. Use `auto`.
modes-too-many-combinations = its modes combine in more than { $most } ways. Use `auto`.
modes-not-integrable = its linearised modes cannot be integrated to 5%. Use `auto`.

## The check of an approximation by sampling

confirm-too-costly = the model is too costly to sample unasked.
confirm-parallel-modes = `{ $name }` has modes in parallel, each linearised on its own, which can be several times off; no sampling confirmed it. Use `auto`.
confirm-inconclusive = A short sampling run was inconclusive for `{ $name }`, so nothing confirms the approximation. Use `auto`.
confirm-undefined = `{ $name }` fails or is undefined with a probability of { $pf }, and the result counts only its design point: { $cause }
confirm-never-failed = A short sampling run saw `{ $name }` never fail, and puts Pf under { $bound }. Use `auto`.
confirm-too-low = A short sampling run gives Pf = { $pf } for `{ $name }`: the approximation is { $ratio } times too low. Use `auto`.
confirm-too-high = A short sampling run gives Pf = { $pf } for `{ $name }`: the approximation is { $ratio } times too high. Use `auto`.

## Every sampler

sampling-undefined-sample = a sample is undefined: { $cause }. Keep the inputs in range with a truncated or lognormal law, or set on_undefined = "fail" or "safe".
sampling-never-failed = `{ $name }` never failed in { $samples } { $samples ->
        [one] sample
       *[other] samples
    }, which gives only an upper bound on Pf.
sampling-few-failures = `{ $name }` failed in only { $failures } of { $samples } { $samples ->
        [one] sample
       *[other] samples
    }: trust the interval, not the estimate, or sample more.
sampling-target-cov-missed = `{ $name }` used up its { $calls } { $calls ->
        [one] call
       *[other] calls
    } at a coefficient of variation of { $reached }%, short of the { $asked }% asked: raise `max_calls`.
sampling-undefined-as-failures = `{ $name }` was undefined at { $count } { $count ->
        [one] sample, which was counted as a failure
       *[other] samples, which were counted as failures
    }.
sampling-undefined-as-safe = `{ $name }` was undefined at { $count } { $count ->
        [one] sample, which was
       *[other] samples, which were
    } counted as safe.

## Monte Carlo

monte-carlo-no-sample = no sample was drawn
monte-carlo-infinite-value = its value is infinite
monte-carlo-undefined-left-out = `{ $name }` was undefined at { $count } { $count ->
        [one] sample
       *[other] samples
    }, which its statistics leave out.

## Sobol' indices

sobol-without-output = this analysis has no output to explain
    .hint = name quantities in `outputs`
sobol-vector-output = `{ $name }` is a vector
    .hint = take one element, or its `sum`, `min` or `max`
sobol-dependent-variable = Sobol' indices need independent variables, but `{ $name }` is correlated or conditional
    .hint = remove the dependence, or read the importance factors of `form`
sobol-too-many-nodes = a copy of the model for each variable passes the limit of 10 million nodes; group variables in vectors
sobol-undefined-sample = a sample is undefined: { $cause }. Keep the inputs in range with a truncated law.
sobol-infinite-sample = a sample is infinite, so the variance does not exist
sobol-constant = it does not vary, so there is no variance to share out
sobol-varies-only-rarely = it varies only with values too rare for these samples. Raise `samples`.
sobol-no-variance = its tail is so heavy that its variance is infinite, or beyond these samples, so it cannot be shared out. Explain its logarithm, or cap it with `min`.
sobol-heavy-tail = `{ $name }` has so heavy a tail that a few samples carry its variance, if it has one. Its indices are rough, and get no interval. Explain its logarithm, or cap it with `min`.
sobol-unseen-variance = Much of the variance of `{ $name }` comes from values too rare for these samples, and its indices leave that out. They get no interval. Raise `samples`, or cap it with `min`.
