# Laws fitted to data, and the models of pipe breaks.

## The keys of a fit

fit-list-cannot-hold = `{ $key }` cannot hold { $value }
fit-rule-probabilities = each must be between 0 and 1
fit-rule-return-periods = each must be above 1
fit-discrete-law = the { $law } law is discrete, and cannot be fitted here
    .hint = list continuous laws
fit-tabulated-law = the tabulated law has no parameters to fit
    .hint = give a variable its `values` and `probabilities`, or list another law
fit-cannot-hold = none of these laws can hold `{ $key }`
known-holdable-parameters = the parameters that can be held are { $names }
    .none = there are no parameters that can be held
fit-needs-one-form = a fit needs `values` (with `failed`), or else `lower` and `upper`
    .hint = give one of the two forms
fit-cannot-rank = ranks cannot be given to intervals or late entries
    .hint = use method = "mle"
fit-too-many-to-rank = rank regression is limited to 10 million failures
    .hint = use method = "mle"
fit-too-many-groups = a fit is limited to 1,000 groups
    .hint = group by a column of classes, not of measurements

## The rows of a fit

fit-rows-differ = `{ $key }` has { $count } { $count ->
        [one] row
       *[other] rows
    }, but the values have { $expected }
    .hint = give one value a row, or a single value for all
fit-key-is-empty = `{ $key }` is empty
    .hint = give at least one value
fit-unfit-cell = `{ $key }` is { $value } in row { $row }
fit-rule-values = it must be finite; a unit still running has `failed` = 0
fit-rule-interval-end = it must be finite, or empty for an open side
fit-rule-failed = it must be 1 for a failure or 0 for a unit still running
fit-rule-counts = it must be a whole number of units
fit-no-row-left = no row is left to fit
fit-all-counts-zero = every count is zero
fit-rows-dropped = Rows left out: { $reasons }.
fit-dropped-separator = ;{" "}
fit-dropped-leaving-by-entry = { $count } { $count ->
        [one] that leaves no later than it enters (row { $rows })
       *[other] that leave no later than they enter (rows { $rows })
    }
fit-dropped-reversed-interval = { $count } whose interval ends before it starts ({ $count ->
        [one] row
       *[other] rows
    } { $rows })
fit-dropped-empty-cell = { $count } with an empty cell or a missing value ({ $count ->
        [one] row
       *[other] rows
    } { $rows })
fit-dropped-no-group = { $count } with no group ({ $count ->
        [one] row
       *[other] rows
    } { $rows })

## Warnings on a fit

fit-few-failures = The fit rests on { $count } { $count ->
        [one] failure
       *[other] failures
    }: read the intervals, not the estimates.
fit-not-held = `fixed.{ $key }` does not apply to { $laws }, fitted without it. To give every law a threshold, subtract it from the values.
fit-singular-shapes = For `{ $law }`, the data allow shapes with an infinite density at the law's bound, where the likelihood has no maximum. The intervals leave those shapes out, and may be too short. Prefer a law with fewer parameters.
fit-many-peaks = For `{ $law }`, late entries give the likelihood many separate peaks. The intervals may miss one, and be too short. Prefer a law without bounds.

## Why a law has no fit

# A report puts it after "no result for".
fit-of-no-law = any law. For { $law }, { $reason }.
fit-no-failure = no unit has failed, so the likelihood only grows as the law moves beyond the data
mle-values-out-of-reach = it cannot take these values, which run from { $least } to { $greatest }
mle-nothing-to-fit = it has no parameter left to fit
mle-no-scatter = there is no maximum: the data allow every unit to fail at { $value }, so the likelihood keeps growing as the scatter shrinks to nothing
mle-towards-gumbel-min = there is no maximum: the likelihood keeps rising as the location falls, towards the law gumbel_min
mle-location-at-first-failure = there is no maximum: the likelihood grows without limit as the location nears the first failure, { $first }
mle-bound-at-extreme = there is no maximum: the likelihood grows without limit as the law's bound nears an extreme value
mle-towards-normal = there is no maximum: the likelihood keeps rising with `dof`, towards the normal law
mle-parameter-grows = there is no maximum: the likelihood keeps rising, or stays level, as `{ $parameter }` grows
mle-parameter-falls = there is no maximum: the likelihood keeps rising, or stays level, as `{ $parameter }` falls
regression-too-few-values = a line for it needs failures at { $count } { $count ->
        [one] value
       *[other] different values
    }
regression-no-paper = no paper makes it a straight line; use regress = "x_on_y", or `mle`
regression-values-out-of-reach = it cannot take these values
regression-no-location = no location makes the plot straightest: it keeps improving as the location runs to an extreme

## A variable that takes its law from a fit

lending-unknown-fit = there is no fitting analysis `{ $fit }`
known-fitting-analyses = the fitting analyses are { $names }
    .none = there are no fitting analyses
lending-no-single-law = the fit `{ $fit }` has no single law for this variable
lending-set-group = set `group` to { $groups }
lending-remove-group = remove `group`
lending-several-runs = the fit `{ $fit }` has several runs
    .hint = sweep the analysis that uses the variable; the fit follows its parameters
lending-law-not-fitted = `{ $fit }` does not fit the { $law } law
    .hint = add it to that analysis's `laws`, or leave `law` out
lending-regression-uncertainty = rank regression does not measure its own uncertainty
    .hint = fit with method = "mle"
lending-no-law = `{ $variable }` has no law: in the fit `{ $fit }`, for { $law }, { $reason }
lending-no-standard-errors = the parameters have no standard errors to sample

## The keys of a break model

break-unknown-system = there is no `break_records` system `{ $name }`
known-break-records = the systems of that kind are { $names }
    .none = there are no such systems
break-too-many-covariates = a break model is limited to { $most } covariates
    .hint = keep those that the AIC favours
break-not-one-a-pipe = `{ $key }` has { $count } { $count ->
        [one] value
       *[other] values
    }, but the pipe table has { $rows } { $rows ->
        [one] row
       *[other] rows
    }
    .hint = build it from that table's columns
break-covariate-undefined = the covariate `{ $name }` is { $value } for { $undefined } of { $count } { $count ->
        [one] pipe
       *[other] pipes
    }, such as `{ $pipe }`
    .hint = fill those cells, give them a value with `if`, or leave the pipes out with `where`
break-covariate-constant = the covariate `{ $name }` is constant: { $value } for { $count ->
        [one] the only pipe
       *[other] all { $count } pipes
    }
    .hint = its effect cannot be told from the rate; remove it
break-covariate-named-as-parameter = `{ $name }` is the name of a parameter of the model
    .hint = rename the covariate
break-edges-must-rise = `edges` must rise
    .hint = as in edges = [1950, 1970]
break-one-sided-backtest = a backtest needs breaks on both sides, but there { $before ->
        [one] is
       *[other] are
    } { $before } before this date and { $after } after
    .hint = choose a date inside the window

## The results of a break model

break-few-breaks = The fit rests on { $count } { $count ->
        [one] break
       *[other] breaks
    }.
break-few-breaks-in-group = The fit rests on { $count } { $count ->
        [one] break
       *[other] breaks
    }. Forecasts for these pipes use the fit of the whole network.
break-constant-in-group = { $count ->
        [one] The only pipe of this group has
       *[other] All { $count } pipes of this group have
    } one value of { $covariates }, so its effect is part of the rate.
break-boundary = { $cause }. There is no estimate of { $unknown }. The forecast needs only what the data do fix.
break-shape-vanishes = The likelihood keeps rising as `first_shape` goes to 0: the data do not tell when these pipes first broke, only that { $percent }% of them are breaking, at { $rate } breaks a year each
break-repeats-vanish = No pipe is seen to break twice, so the likelihood keeps rising as `repeat_rate` goes to 0
break-contagion-vanishes = The likelihood keeps rising as `contagion` goes to 0: a break is not seen to make the next one likelier
break-no-peak = The likelihood has no peak: it keeps rising, or stays level, towards an edge
break-none-to-fit = there is no break to fit
# A report puts these three after "no result for".
break-model-failed = `{ $model }`: { $reason }
break-no-forecast = the forecast: the model could not be fitted for it
break-no-backtest = the backtest: the model could not be fitted for it

## Simulation studies of breaks

break-list-not-positive = `{ $key }` must be positive numbers
    .hint = give at least one, and no empty cell
window-study-no-pipe = every pipe is laid after `until`
    .hint = both are calendar years
window-study-too-many-breaks = a history is limited to 100 million breaks
    .hint = rates are per pipe and year
clustering-rule-not-negative = it must be zero or more
clustering-zone-too-full = a zone is limited to 10,000 first breaks
    .hint = `density` is per metre
