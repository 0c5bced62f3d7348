# Fits by moments.

## Events a year

fit-period-too-short = a period of { $period } years holds no more than one event, at { $rate } a year, so it has no level
    .hint = give periods above { $least } years
lending-one-event = `{ $variable }` is the size of one event, not the greatest of a year, since the fit `{ $fit }` has `per_year`. A probability of failure that rests on it is for one event; that of a year is up to `per_year` times as large. For a yearly probability, fit yearly maxima.
text-events-a-year = Events a year: { $rate }. Return periods are in years; the law, its mean and its quantiles are those of one event. The intervals take this rate as known.
title-return-period-in-years = Return period (years)

## What is refused

mle-pearson = maximum likelihood does not fit the { $law } law: its likelihood grows without limit as the law's bound nears a value
    .hint = use method = "moments" or "l_moments"
moments-censored = moments need every value to be known, and `{ $key }` makes the data censored or truncated
    .hint = use method = "mle"
moments-unknown-law = this method does not fit the { $law } law
    .hint = use method = "mle"; this one fits { $laws }
moments-no-logarithm = the { $law } law is fitted to logarithms, and { $count ->
        [one] a value is
       *[other] { $count } values are
    } zero or less
    .hint = leave such rows out with `where` and, if they are dry years, set `per_year` to the share of years that remain; or fit pearson3 or gev
regional-skew-alone = `regional_skew` and `regional_skew_mse` go together
    .hint = give both, as the regional study does; a mean square error of 0 takes the regional skew alone
regional-skew-needs-one-law = a regional skew is that of log_pearson3, or else that of pearson3
    .hint = list exactly one of the two in `laws`
regional-rule-mse = it must be zero or more
lending-moments-uncertainty = `parameter_uncertainty` is not available from `{ $fit }`, which is a fit by moments
    .hint = fit with method = "mle", or leave it out and read the fit's intervals

## Why a law has no fit

moments-too-few-values = it needs at least { $count } different values
moments-below-location = it starts at { $location }, and cannot take the value { $least }
moments-skewness-out-of-reach = no shape gives it the skewness of these values, { $skewness }
moments-scatter-out-of-reach = no shape gives it the scatter that these values have above { $location }

## Warnings

moments-above-bound = The fitted `{ $law }` ends at { $bound }, yet { $value } was observed: its high levels are too low. It ranks after any law that allows every value.
moments-below-bound = The fitted `{ $law }` starts at { $bound }, yet { $value } was observed: do not rely on its lower tail. It ranks after any law that allows every value.
moments-no-intervals = `{ $law }` has no intervals: in { $failed } of { $resamples } resamples no shape gives the moments observed. The values are too few for this law, or at the edge of what it can take. Prefer another.

## The report

name-method-l_moments = L-moments
    .explanation = Each law is given the L-moments of the values, or of their logarithms for `lognormal` and `log_pearson3`. Intervals are by a seeded bootstrap, and hold if the law is the right one.
name-method-moments = Moments
    .explanation = Each law is given the mean, standard deviation and unbiased skew of the values, or of their logarithms for `lognormal` and `log_pearson3`. Intervals are by a seeded bootstrap, and hold if the law is the right one.
text-weighted-skew = The skew of `{ $law }` is a weighted mean of the station's, { $station } (mean square error { $station_mse }), and the region's, { $regional } ({ $regional_mse }). The station counts for { $weight }.
text-failed-resamples = Resamples that gave no law for `{ $law }`: { $failed } of { $resamples }. Each counts against both ends of an interval.
title-l-skewness = L-skewness
title-l-kurtosis = L-kurtosis
legend-logarithms = logarithms of the data
caption-l-moments = L-moment diagram. A law suits data that lie near its curve or its point, and `log_pearson3` logarithms near the curve of `pearson3`. One short record can lie far from its own law.
