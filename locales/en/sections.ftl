# The sections of a report. `$at` is `text-at-point`, or empty for a run that has no parameters.

## Titles that several sections share

title-chainage = Chainage (km)
title-distance-from-the-axis = Distance from the axis (m)
title-element = Element
title-estimate = Estimate
title-for = For
title-formula = Formula
title-ground = Ground (m)
title-interval = 95% interval
title-law = Law
title-length = Length (m)
title-log-likelihood = Log-likelihood
title-mean = Mean
title-met = Met
title-mode = Mode
title-model = Model
title-name = Name
title-node = Node
title-note = Note
title-parameter = Parameter
title-probability-of-failure = Probability of failure
title-quantity = Quantity
title-rows = Rows
title-state = State
title-std = Std
title-survival = Survival
title-target = Target
title-value = Value
title-variable = Variable
title-velocity = Velocity (m/s)
title-verdict = Verdict

## Methods

text-unknown-method = This version of betaline does not know the method `{ $name }`, so it may show only part of these results.
name-method-evaluate = Check at the means
    .explanation = Every variable is set to its mean; no probability is computed.
name-method-fosm = FOSM
    .explanation = The margin is linearised at the means, and β is its mean over its standard deviation. The shape of the laws is ignored, so Pf = Φ(−β) is exact only for a linear margin of normal variables.
name-method-form = FORM
    .explanation = The margin is linearised at its most likely point of failure, β standard deviations from the centre, and Pf = Φ(−β). This is an approximation with no interval.
name-method-monte_carlo = Monte Carlo
    .explanation = Pf is the share of samples that fail, with a 95% interval.
name-method-auto = Automatic choice
    .explanation = A pilot and a search for every failure region decide which sampler to run. Pf comes with a 95% interval, and the calls include the search.
name-method-sorm = SORM
    .explanation = FORM corrected for the curvature of the limit state at each design point, by Tvedt's formula where it is defined. This is an approximation with no interval.
name-method-importance_sampling = Importance sampling
    .explanation = Samples are drawn round every failure region found, and weighted back to the true laws. Pf comes with a 95% interval.
name-method-subset = Subset simulation
    .explanation = Failure is reached through a chain of less rare levels, whose probabilities multiply. The 95% interval allows for the correlation within and between levels.
name-method-sobol_indices = Sobol' indices
    .explanation = The first-order index is the share of the variance that a variable causes alone; the total index adds its interactions with the others.
name-method-mle = Maximum likelihood
    .explanation = Each law takes the parameters that make the data most likely, censored units included. Intervals are by profile likelihood.
name-method-rank_regression = Rank regression
    .explanation = Each law is the straight line that best follows the failures on its probability paper. The method gives no interval.
name-method-break_model = Pipe breaks
    .explanation = The model is fitted by maximum likelihood to the breaks in the window, allowing for the earlier ones that were never recorded.
name-method-break_window_study = Length of record
    .explanation = Histories are simulated from known parameters, cut by each window and fitted again.
name-method-break_clustering = Clustered breaks
    .explanation = First breaks fall at random along a pipe, and each brings followers nearby. A short segment then suffers from its neighbours, so risk grows more slowly than length.

## The study, and how to reproduce it

heading-the-study = The study
title-case = Case
text-at-point = {" "}at { $point }
text-no-value = none
heading-reproducing-this-report = Reproducing this report
text-written-by = Written by { $engine }.
text-how-to-verify = With `verify` in place of `run`, it checks this report instead of writing it.
caption-input-files = Input files.

## The answer

cell-varies = varies
cell-worst-of = { $point } (worst of { $count })
caption-pipe-breaks = Pipe breaks.
title-finding = Finding
title-limit-state = Limit state
caption-where-the-targets-are-met = Where the targets are met.
caption-probabilities-of-failure = Probabilities of failure.
caption-margins = Margins with the variables at their means; failure is g ≤ 0.
title-standard-deviation = Standard deviation
caption-sampled-quantities = Sampled quantities.
cell-holds = holds
cell-fails = fails
caption-margins-by = Margins at the means (bold fails) by `{ $analysis }`.
caption-probabilities-by = Probabilities of failure by `{ $analysis }`.
title-by-analysis = { $symbol } by { $analysis }
heading-answer = Answer
text-nothing-assessed = No limit state is assessed; the computed values follow.
notice-in-analysis = Analysis `{ $analysis }`{ $at }: { $notice }
notice-repeated = { $notice } (Likewise in { $count } more.)
notice-accepted = { $notice } (Accepted: `{ $code }`.)
title-accepted-warnings = Warnings accepted by the author
notice-no-result = no result for { $reason }

## Inputs

heading-inputs = Inputs
title-unit = Unit
title-description = Description
caption-parameters = Parameters, before any sweep or case.
caption-variables = Random variables. Mean and scatter are at the parameters' own values, and after any truncation; nine values in ten lie between the 5% and the 95% value.
title-given = Given
title-derived = Derived
title-cov = CoV
hover-mean-and-std = Mean { $mean }, standard deviation { $std }
caption-densities = The law of each variable, without its far tails.
title-read-as = Read as
title-kept-where = Kept where
title-left-out = Left out
caption-data = Data.
cell-in-the-scenario = in the scenario
cell-rows-left-out = { $number } ({ $count ->
        [one] row
       *[other] rows
    } { $rows })
caption-quantities = Quantities.
caption-limit-states = Limit states.
title-margin-at-means = g at the means
title-units-of-columns = Units
cell-not-finite = not finite
title-fails-when = Fails when
caption-correlations = Correlations.
title-between = Between
title-measure = Measure
heading-system = System { $name }: { $kind }
cell-default = default
title-input = Input
caption-system-inputs = Inputs of `{ $name }`.

## Limit states

relief-beta = β for `{ $name }`
title-mean-of-g = Mean of g
title-std-of-g = Std of g
title-failures = Failures
title-sampler = Sampler
title-pf-by-form = Pf by FORM
title-calls = Calls
caption-result-for = Result for `{ $name }`.
text-doubt = Allow for a Pf anywhere from { $low } to { $high }.
text-not-checked = Not checked{ $at }: { $reason }
text-check-agrees = This does not contradict the result.
text-check-contradicts = This contradicts the result.
text-check = Check{ $at }: { $method }, in { $calls } { $count ->
        [one] call
       *[other] calls
    }, puts Pf between { $low } and { $high }. { $finding }
text-runs-checked = Runs of `{ $name }` checked by an independent estimate: { $checked } of { $runs }. Contradicted: { $contradicted }.
caption-beta-by-method = β of `{ $name }` by each method.
heading-comparison = The methods side by side
caption-design-point = The most likely way to fail `{ $name }`{ $at }. α is positive for a resistance and negative for a load. A partial factor compares the design value with the characteristic one (the mean by default).
title-design-value = Design value
title-importance = Importance
title-partial-factor = Partial factor
caption-design-points = All the design points found.
title-sensitivity = dβ / d parameter
caption-sensitivities = Change in β for one more unit of each parameter.
legend-failure = failure
legend-equally-likely-points = equally likely points
legend-centre = centre
legend-design-point = design point
title-normal-score = { $name }, standard normal score
text-no-estimate = No estimate{ $at }: { $reason }
text-chosen-sampler = Chosen{ $at }: { $method }. { $reason }
text-no-form-to-compare = FORM has no result to compare: { $reason }
caption-failure-region = The failure region of `{ $name }`{ $at } in the plane of its two main variables; any others are at their design values.
caption-levels = The levels through which `{ $name }` was reached{ $at }.
caption-importance = Each variable's share in the uncertainty of `{ $name }`{ $at }.
caption-convergence = Convergence of the estimate for `{ $name }`{ $at }.
caption-second-order = At the nearest design point. Curvature: { $curvatures }.
cell-undefined = undefined
title-correlation-with = ρ with { $mode }
caption-modes = The modes that matter{ $at }, each linearised on its own and then integrated together.
caption-ditlevsen = Ditlevsen's bounds on Pf are { $low } and { $high }.
title-threshold-of-g = Threshold of g
title-probability-below-it = Probability below it
legend-estimate = estimate
text-no-element-fails = No element of `{ $name }` shows a failure; all are listed in `{ $file }`.
caption-pf-along-main = Probability of failing `{ $name }` along the main. Where it is too small to show there is no point.
caption-pf-by-element = Probability of failing `{ $name }` by element. Where it is too small to show there is no point.
caption-likeliest-places = The likeliest places to fail `{ $name }`{ $at }.

## Sweeps, maps and searches

title-sought = Sought
title-criterion = Criterion
caption-values-found = Values at which a limit state just meets its criterion.
cell-result-at = { $result } at { $value }
caption-value-found = The value of `{ $parameter }` at which `{ $name }` just meets its criterion. The results below are at that value.
title-lower-end = Lower end
title-upper-end = Upper end
caption-found-against = `{ $parameter }` found, against `{ $axis }`.
caption-contours = Contours of { $relief } over `{ $x }` and `{ $y }`{ $at }.
caption-map-has-blanks = The map is blank next to a run that has only a bound, or no result.
caption-contour-outside = The contour of the { $label } lies outside it.
legend-target = target, { $target }
caption-verdict-key = Bold misses the target; italic is undecided.
caption-pf-against = Probability of failing `{ $name }` against `{ $axis }`.
caption-bands-are-95-intervals = Bands are 95% intervals.
caption-no-failure-is-a-bound = A hollow triangle marks a run that saw no failure: its probability lies below.
caption-pf-by-case = Probability of failing `{ $name }` in each case.
caption-value-by-case = `{ $name }` in each case.
legend-upper-bound = upper bound
caption-pf-of = Pf of `{ $name }`.
caption-each-pf-against = Probability of each failure against { $axis }. Where it is too small to show there is no point.
caption-each-pf = Pf of each limit state.
hover-pf-at = { $name } at { $position }: Pf = { $pf }

## Values and statistics

caption-sobol-indices = Sobol' indices of `{ $name }`{ $at }.
title-first-order = First order
title-total = Total
caption-variance-shares = Shares of the variance of `{ $name }`{ $at }.
caption-mean-in-band = Mean of `{ $name }`, in a band from its 5% to its 95% quantile.
relief-mean = the mean of `{ $name }`
caption-histogram = Histogram of `{ $name }`.
title-median = Median
caption-statistics = Statistics of `{ $name }`.
title-share-of-samples = Share of samples (%)
caption-values = Values at the means. A margin in bold fails.
legend-limit = limit, g = 0
legend-failure-below = failure below
caption-value-against = `{ $name }` against `{ $axis }`.
caption-vectors = Vectors{ $at }.

## Fitted laws

legend-band = 95% band
legend-data = data
title-probability-of-a-lower-value = Probability of a lower value
title-return-period = Return period
title-return-level = Return level
title-hazard = Hazard
caption-probability-paper = Probability paper for `{ $law }`.
caption-return-levels = Return levels.
caption-fitted-survival = Survival by the fitted laws, against the { $estimator } estimate.
caption-fitted-hazard = Hazard: the rate of failure among the survivors. The last failure seen is at { $last }.
cell-not-fixed-by-the-data = not fixed by the data
cell-no-limit = no limit
cell-quantile = { $percent }% quantile
cell-return-level = level of period { $period }
title-fit = Fit
caption-best-fits = The best fits.
cell-yes = yes
cell-not-shown = not shown
cell-overlap = overlap
cell-apart = apart
title-groups = Groups
title-statistic = Statistic
title-degrees = Degrees
title-p-value = p-value
title-groups-differ = Differ at 5%
title-joint-regions = Joint regions
caption-group-tests = Likelihood-ratio tests that the groups differ.
text-no-fit = No estimate for `{ $law }`: { $reason }.
text-units-exact = { $number } exact
text-units-running = { $number } still running
text-units-in-interval = { $number } known within an interval
text-units-entered-late = { $number } of them entered late
text-units = Units: { $kinds }.
title-behind-the-best = Behind the best
title-k-s-distance = K-S distance
title-gap-to-the-positions = Gap to the positions
caption-laws = The laws, best first. An AIC under 2 behind is as good; a p-value in bold rejects the law.
title-standard-error = Standard error
caption-estimates = Estimates.

## Pipe breaks

finding-backtest = From { $date }, the top 10% of length had { $model } of the breaks (by past breaks: { $past }; by age: { $age })
heading-backtest = Backtest{ $at }
title-share-of-length = Share of length
title-by-past-breaks-a-metre = By past breaks a metre
title-by-age = By age
caption-backtest-shares = The share of those breaks on the top-ranked pipes.
caption-backtest-curves = Breaks found against the length ranked.
text-backtest = Fitted on the record before { $date }, the model expected { $expected } breaks afterwards; there { $count ->
        [one] was
       *[other] were
    } { $observed }.
text-backtest-better = On the top 10% of length the model beats both rankings that can be made by hand.
text-backtest-no-better = On the top 10% of length the model does no better than a ranking that can be made by hand.
legend-model = model
legend-by-past-breaks = by past breaks
legend-by-age = by age
legend-at-random = at random
title-top-ranked-share-of-length = Top-ranked share of length (%)
title-share-of-breaks-found = Share of breaks found (%)
finding-breaks-expected = { $breaks } breaks are expected in { $year } (95%: { $low } to { $high })
heading-forecast = Forecast{ $at }
caption-forecast = Breaks a year if no pipe is renewed. The interval allows for chance and for the error of the fit, not for weather or a wrong model.
title-year = Year
title-expected = Expected
caption-breaks-a-year = Breaks a year.
legend-expected = expected
title-breaks = Breaks
caption-renewal-list = The first of { $number } { $pipes ->
        [one] pipe
       *[other] pipes
    } to renew, by expected breaks a metre over { $years } { $years ->
        [one] year
       *[other] years
    }.
title-rank = Rank
title-pipe = Pipe
title-group = Group
title-laid = Laid
title-past-breaks = Past breaks
title-per-km = Per km
heading-fits = Fits
title-pipes = Pipes
caption-break-fits = The fits.
caption-break-parameters = Parameters; rates are per year, with every covariate at zero. The coefficient of ln(length) is the exponent of length.
caption-length-exponents = The exponent of length in the first hazard, by regression over the closed classes.
title-age = Age (years)
title-exponent = Exponent
caption-pipe-survival = Share of pipes with no break yet, at each group's mean covariates.
title-first-break-hazard = First breaks a pipe and year
caption-first-break-hazard = Hazard of the first break.
caption-joint-regions = Joint 95% regions, projected on `{ $x }` and `{ $y }`. Regions can be apart though their projections overlap.
finding-length-exponent = the first hazard grows as length to the power { $exponent }
finding-least-sure-parameter = the estimates of { $parameter }, the least certain parameter, have a standard deviation of { $error } of its true value
finding-at-point = { $point }: { $finding }
caption-median-estimate = Median estimate of `{ $parameter }`, in a band that holds 90% of the histories.
caption-estimates-at = Estimates of `{ $parameter }` at { $point }.
title-parameter-mean = { $parameter } mean
title-parameter-std = { $parameter } std
title-parameter-median = { $parameter } median
title-no-maximum = No maximum
caption-window-estimates = The estimates over the histories whose fit has a maximum, and the count of the others.
legend-true-value = true value
caption-clustering = Simulated (dots) and exact (lines). The slope is the exponent of length.
title-simulated = Simulated
title-exact = Exact
caption-segment-survival = Share of segments with no break.
title-segment-length = Segment length (m)
title-cumulative-hazard = −ln(survival)
cell-good = good
cell-acceptable = acceptable
cell-poor = poor
text-network = The window holds { $breaks } { $break_count ->
        [one] break
       *[other] breaks
    } on { $pipes } { $pipe_count ->
        [one] pipe
       *[other] pipes
    } of { $kilometres } km in all: { $rate } per 100 km and year, which is { $grade }.
text-repeat-breaks = After a break, the chance of another on the same pipe within a year is { $share }.
caption-break-rate-by-year = The break rate by year. A run of low years at the start suggests that the record begins later.
title-count = Count
title-first-rows-in-the-file = First rows in the file
caption-rows-left-out = Rows left out; each counts under the first reason that applies.
pipe-trait-length = length, m
caption-breaks-by-class = Breaks by { $name }. Up to { $good } per 100 km and year is good, and up to { $acceptable } acceptable.
title-class = Class
title-break-rate = Per 100 km and year
name-pipe-trait-material = material
name-pipe-trait-diameter = diameter

## Buried pipes

title-marston-coefficient = Marston's coefficient
title-rigid-load = Load on a rigid pipe (kN/m)
title-flexible-load = Load on a flexible pipe (kN/m)
title-prism-load = Weight of the prism (kN/m)
title-spangler-deflection = Spangler's deflection (mm)
title-ovalisation = Ovalisation (%)
caption-hand-method = The hand method for `{ $name }`.
caption-deflections = The deflection of `{ $name }`. Soils, joints and loads are those{ $at }.
caption-deflection = The deflection of `{ $name }` over its soils.
title-span-moment = Moment (kN m)
caption-span-moment = The moment along `{ $name }`, positive with the bottom in tension.
title-largest-moment = Largest moment (kN m)
title-margin = Margin
title-balanced-margin = Balanced margin
caption-bending = Bending of `{ $name }`.
title-position = Position (m)
title-level-in-millimetres = Level (mm)
legend-manhole = manhole
legend-joint = joint
legend-point-load = point load
legend-void = void
caption-trench = The trench of `{ $name }`{ $at }, to scale, under { $cover } m of cover. The moment is drawn on the side in tension.
caption-ring-moment = The moment round `{ $name }`, positive with the inner face in tension.
title-crown-moment = Moment at the crown (kN m/m)
title-springline-moment = Moment at the springline (kN m/m)
title-invert-moment = Moment at the invert (kN m/m)
title-crown-thrust = Thrust at the crown (kN/m)
title-springline-thrust = Thrust at the springline (kN/m)
title-invert-thrust = Thrust at the invert (kN/m)
caption-wall-forces = Forces in the wall of `{ $name }`.
title-angle-from-the-crown = Angle from the crown
title-ring-moment = Moment (kN m/m)
legend-native-soil = native soil
legend-backfill = backfill
legend-surround = surround
legend-haunch = haunch
legend-bedding = bedding
legend-pipe = pipe
legend-loaded-strip = loaded strip
legend-ring-moment = moment (kN m/m)
title-height-above-the-centre = Height above the centre (m)

## Drip lines

title-variation = Variation
title-flow-ratio = Flow ratio
title-uniformity = Uniformity
caption-indicators = The indicators of `{ $name }`{ $at }, each with its limit dashed.
title-time = Time
title-indicator = Indicator
legend-limit-reached = limit reached
cell-not-reached = not reached
title-service-life = Service life
caption-limits-reached = When `{ $name }` reaches each limit{ $at }.
title-limit = Limit
caption-readings = The readings. Bold comes after the limit was first reached.

## Terrain

hover-height-band = { $low } to { $high } m
legend-route-start = start
legend-route-end = end
hover-vertex = Vertex { $number }
legend-route = route
caption-terrain-map = Map of `{ $name }`, lit from the north-west, with contours every { $interval } m, and the route.
title-horizontal-chainage = Horizontal chainage (m)
title-length-on-the-slope = Length on the slope (m)
caption-terrain-profile = Profile of `{ $name }`{ $at }.

## Gravity mains

caption-long-profile = Long profile of `{ $name }`. The pressure at a node is the height of the grade line above the ground.
caption-pressure-envelope = Pressure envelope of `{ $name }`: the range that the pipe allows, and what a closure at the downstream valve brings.
hover-node-short = Node { $number } { $name }: short by { $shortfall } m
legend-ground-and-pipe = ground and pipe
title-level = Level (m)
legend-static-level = static level
legend-grade-line = grade line
legend-under-the-required-pressure = under the required pressure
legend-allowed-pressure = from required pressure to rating
legend-surge-envelope = surge envelope
legend-over-the-rating = over the rating
legend-below-atmospheric = below atmospheric in a surge
title-chainage-in-metres = Chainage (m)
title-flow-in-litres = Flow (l/s)
title-economic-diameter = Economic Ø (mm)
title-loss = Loss (m)
title-head = Head (m)
title-pressure = Pressure (m)
title-static-pressure = Static (m)
title-surge = Surge (m)
title-greatest-pressure = Greatest (m)
title-rating = Rating (m)
caption-calculation-table = Calculation table of `{ $name }`{ $at }. Bold marks a velocity outside { $slowest } to { $fastest } m/s, a pressure under the required one, or a rating exceeded.

## Lined channels

caption-channel-section = Section of `{ $name }` at its deepest flow, with each water level. The two scales differ.
legend-lining = lining
title-height-above-the-bed = Height above the bed (m)
title-manning = Manning's n
title-depth = Depth (m)
title-wetted-area = Area (m²)
title-hydraulic-radius = Hydraulic radius (m)
title-froude-number = Froude number
title-gravel-filter-needed = Gravel filter needed (m)
caption-uniform-flow = Uniform flow in `{ $name }`.
title-flow = Flow
title-bed-stress = Bed stress (Pa)
title-bank-stress = Bank stress (Pa)
title-bed-deformation = Bed deformation (m)
title-bank-deformation = Bank deformation (m)
title-subsoil-velocity = Velocity on the subsoil (m/s)
caption-channel-check = Check of `{ $name }`: each load against its limit. Bold fails; italic is a stress up to { $factor } times the resistance, accepted with deformation.
