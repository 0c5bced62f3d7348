# The sentences that open a report.

## Headings

heading-limit-state = Limit state { $name }
heading-search = The limit on { $parameter } ({ $method })
heading-probability = Probability of failure ({ $method })
heading-probability-against = Probability of failure against { $axis } ({ $method })
answer-analysis-and-method = Analysis `{ $name }`: { $method }. { $explanation }
answer-figure-from = { $heading }. { $caption }
title-requirement = Requirement

## Shared phrases. A `$finding` starts in lower case and ends with a full stop; `$at` is `answer-for-case`, or empty.

answer-limit-state = Limit state `{ $name }`
answer-quoted = “{ $title }”
answer-on-limit-state = { $topic } ({ $source }): { $finding }
answer-on-analysis = { $source }{ $at }: { $finding }
answer-for-case = {" "}for { $point }
answer-list = { $first } and { $last }
answer-clause-separator = ;{" "}
answer-with-interval = { $estimate } (95% interval: { $range })
answer-more-troubles = There are also failures, targets not met or missing results for { $names }.
answer-runs-failed = { $number } { $count ->
        [one] run lacks
       *[other] runs lack
    } some or all results, so the study is incomplete.
answer-warnings = These results come with warnings.

## Probabilities and targets

answer-target = the target of { $target }
answer-any-target = the target
answer-is-met = is met
answer-is-undecided = is undecided
answer-is-missed = is missed
answer-unknown = unknown
answer-about-odds = { $pf }, about 1 in { $odds }
answer-bare-pf = { $pf }
answer-less-than = less than { $pf }
answer-less-than-odds = less than { $pf }, or less than 1 in { $odds }
answer-more-than = more than { $pf }
answer-with-doubt = { $estimate }, but the method's checks allow anything from { $range }
answer-pf = the probability of failure{ $at } is { $chance }.
answer-verdict = { $target } { $verdict }{ $at }; the probability of failure is { $chance }.
answer-no-result = there is no result.
answer-some-without-result = There is no result in { $number } of the { $total } cases.
answer-others-in-doubt = The method's checks put other cases in doubt.
answer-dissent = Another analysis ({ $source }) differs: { $finding }
answer-driver = The variable { $variable } drives { $share } of this risk.

## Sweeps and cases

answer-up-to = up to { $point }
answer-from = from { $point } upwards
answer-only-at = only at { $point }
answer-in-every-case = in every case { $reach }
answer-met-along = among the values studied, { $target } is met { $reach }, where the probability of failure is { $chance }.
answer-met-along-all = among the values studied, { $target } is met { $reach }, where the highest probability of failure is { $chance }.
answer-next = It { $verdict }{ $at }, where the probability is { $chance }.
answer-missed-further = It is missed in { $number } of the { $total } cases.
answer-in-all = { $target } { $verdict } in each of the { $total } cases studied.
answer-in-some = { $verdict } in { $number }
answer-tally = of the { $total } cases studied, { $target } { $parts }.
answer-worst-case = At worst,{ $at }, the probability of failure is { $chance }.
answer-highest-pf = in the worst of { $total } cases,{ $at }, the probability of failure is { $chance }.

## Searches

answer-at-least = at least { $value }
answer-at-most = at most { $value }
answer-to-meet = to meet { $target }
answer-to-hold = to avoid failure with the variables at their means
answer-must-be = { $aim }, { $parameter } must be { $requirement }.
answer-must-be-by-case = { $aim }, { $parameter } must be { $strictest }, the strictest of { $total } cases, and { $mildest }, the mildest.
answer-no-limit = the search gives no limit on { $parameter }: the criterion may be missed over the whole range searched, or met over all of it.
answer-limit-on-either-side = the limit on { $parameter } is a minimum in some cases and a maximum in others.
answer-some-without-limit = The search gives no limit in { $number } of the { $total } cases, where the criterion may be missed over the whole range: a stricter limit may be needed there.
answer-other-targets = The other targets are checked at the exact value found only, and may bound it from the other side.
answer-several-crossings = The criterion is crossed more than once in the range searched.
answer-limit-in-doubt = This is in doubt: at a value found, the method's checks allow any probability of failure from { $range }.

## At the means

answer-at-the-means = With the variables at their means, { $clauses }.
answer-margin-holds = the check of { $topic } passes{ $at }, with a margin of { $margin }
answer-margin-fails = the check of { $topic } fails{ $at }, with a margin of { $margin }
answer-margin-always-holds = the check of { $topic } passes in each of the { $total } cases studied
answer-margin-unknown = the check of { $topic } lacks a result
answer-margin-holds-along = the check of { $topic } passes { $reach }, and fails in { $number } of the { $total } cases studied
answer-margin-fails-in = the check of { $topic } fails in { $number } of the { $total } cases studied
answer-margins-hold = all { $number } checks pass
answer-margins-fail = the checks of { $names } { $runs ->
        [one] fail
       *[other] fail in at least one case
    }
answer-margins-unsound = the checks of { $names } fail or lack a result

## Values, outputs and indices

answer-is = is { $value }
answer-ranges = ranges from { $from } to { $to }
answer-output = { $name } has a mean of { $mean }, and nine values in ten lie between { $low } and { $high }.
answer-output-std = { $name } has a mean of { $mean } and a standard deviation of { $std }.
answer-output-mean = the mean of { $name } { $values }.
answer-output-elements = the elements of { $name } have means of { $range }.
answer-influence = { $variable } has the most influence on { $name }, with { $share } of its variance, interactions included.
answer-influence-tied = no one variable is shown to have the most influence on { $name }; { $variables } account for { $shares } of its variance, interactions included.

## Fitted laws

answer-fit = by the fitted law ({ $law }), { $result }.
answer-best-fit = by the best of { $number } fitted laws ({ $law }), { $result }.
answer-level = the level with a return period of { $period } is { $level }
answer-level-in-years = the { $period }-year level is { $level }
answer-quantile = the value with { $share } below it is { $value }
answer-fit-at-edge = The data do not fix all its parameters.
answer-fit-rejected = A test of fit rejects this law at the 5% level.
answer-groups-differ = the groups { $groups } differ, by a test at the 5% level.
answer-groups-not-shown-to-differ = a test at the 5% level does not show that the groups { $groups } differ.

## Pipe breaks

answer-breaks-in-year = { $breaks } breaks in { $year }
answer-forecast = if no pipe is renewed, the model expects { $years }.
answer-backtest = In a test on the breaks since { $date }{ $at }, the { $length } of the length that the model ranked first had { $model } of them, against { $past } for a ranking by past breaks and { $age } by age.
answer-window-enough = of the lengths tried, a record of { $years } years or more gives each parameter of the break model within { $error } of its true value, nine times in ten.
answer-window-never-enough = the longest record tried, of { $years } years, does not reliably give each parameter of the break model within { $error } of its true value.
answer-window = With a { $years }-year record, the error in `{ $parameter }`, the least certain, is within { $error } nine times in ten.
answer-window-useless = With a { $years }-year record, too few histories give an estimate.
answer-window-lost = That leaves out { $count } simulated { $count ->
        [one] history
       *[other] histories
    } with no estimate.
answer-clustering = the risk of a first break grows as a pipe's length to the power { $powers }; a power of 1 means in proportion to length.
