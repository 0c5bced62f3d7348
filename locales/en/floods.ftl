# Dated series and floods.

## The system

name-system-extremes = extremes of a series
port-is-like-the-values = `{ $key }` is in the unit of `value`
extremes-share-of-days = write 0.8 for 80% of the days
extremes-row = row { $row }
extremes-not-a-date = `date` is { $value } in row { $row }, which is not a date
    .hint = give a column of dates, or compute them as in `10000 * t.year + 100 * t.month + t.day`
extremes-infinite = { $place }: the reading is infinite
    .hint = correct it, or leave the cell empty
extremes-no-reading = no row has both a date and a value
    .hint = check the two columns, and the table's `where`
extremes-yearly-already = the dates are { $days } days apart, so a year has no readings to choose among
    .hint = give the day of each reading; a table of yearly values is fitted as it is, without `extremes`
extremes-no-year = no year has { $least } of its days on record: the best has { $best }
    .hint = lower `min_coverage` if the table lists only some days, such as the wet ones or one season
extremes-rows-dropped = `{ $name }` leaves out { $count } { $count ->
        [one] row
       *[other] rows
    } with no `{ $key }` (first: { $first })
extremes-repeated-dates = in `{ $name }`, { $count } { $count ->
        [one] date has
       *[other] dates have
    } several different readings (first: { $first }), and all are taken as one series; if the table holds several stations, keep one with `where`
extremes-coarse = the readings of `{ $name }` are { $days } days apart, and each is taken to stand for that many days; unless each is the extreme of its period, the true extremes are missed
extremes-years-left-out = `{ $name }` leaves out { $count } { $count ->
        [one] year
       *[other] years
    } with no reading or with less than { $least } of the days on record (`min_coverage`): { $years }
extremes-greatest-left-out = { $years }; the greatest reading of all, { $value } on { $date }, is thus not among the maxima

## Trends

trend-of-maxima = the yearly maxima of `{ $name }`
trend-of-values = the yearly values of `{ $fit }`
trend-of-group = the yearly values of `{ $fit }` in the group `{ $group }`
trend-significant = { $subject } have a trend: { $slope } a year (Sen's slope) around a median of { $median }, with p = { $p } over { $years } years (Mann-Kendall); one law for the whole record may not hold today, so look for a cause and consider fitting the recent years

## Values that are not yearly

yearly-table = the table has about { $rate } values a year, by its column `{ $header }`
yearly-peaks = the peaks of `{ $system }` come { $rate } times a year
yearly-take-extremes = fit the `maximum` of an `extremes` system, or give `per_year` if the rows are separate events, or `group_by` if they are several stations
yearly-give-rate = add `per_year = "{ $system }.rate"`
yearly-levels = the return periods of `{ $fit }` count values and not years, since { $evidence }; { $remedy }
yearly-needs-no-rate = `{ $fit }` is fitted to one value a year, but its `per_year` is { $rate }; remove that key, which is for peaks over a threshold
yearly-variable = `{ $variable }` has the law of a single value of `{ $fit }`, and { $evidence }, so the probabilities that follow are not yearly ones; for those, take its law from a fit to yearly maxima

## The report

record-extent = The record runs from { $first } to { $last }. Readings: { $readings }; days on record: { $days }; years kept: { $years }.
record-peaks = Peaks over { $threshold }: { $peaks }, or { $rate } a year.
record-trend = The yearly maxima change by { $slope } a year (Sen's slope); Mann and Kendall's test gives p = { $p }, and under 0.05 a trend is significant.
record-trend-untested = The yearly maxima were not tested for a trend, which takes from 10 to 3000 of them, not all equal.
caption-record-series = The series of `{ $name }`, thinned to its lowest and highest readings, with its yearly maxima and its highest peaks
caption-record-mean-excess = The mean excess of the peaks of `{ $name }` over each threshold, with a separation of { $days } d. A generalized Pareto law suits the thresholds above which it is about straight
caption-record-years = The years of `{ $name }`, each named after the calendar year in which it ends
legend-record-readings = Readings
legend-record-peaks = Other peaks
legend-record-maxima = Yearly maxima
legend-record-left-out = Years left out
legend-record-threshold = Threshold
legend-record-trend = Sen's line
title-mean-excess = Mean excess
title-record-date = Date of the maximum
title-record-maximum = Maximum
title-record-minimum = Minimum
title-record-coverage = Days on record
cell-record-left-out = { $share }, left out
