# The review of a model.

## Units

review-labels-clash = In `{ $name }`, `{ $left }` is in { $left_unit } and `{ $right }` in { $right_unit }, and labels convert nothing. Look for a missing term or factor, or write `units = "checked"` at the top of the file.
review-ratio-scaled = In `{ $name }`, the ratio `{ $ratio }` is in { $unit }, which does not cancel, and labels convert nothing. Write the factor, or `units = "checked"` at the top of the file.
review-label-differs = `{ $name }` is labelled { $label } but its formula gives { $given }, and labels convert nothing. Write the factor, or `units = "checked"` at the top of the file.
review-degrees = In `{ $name }`, `{ $angle }` seems to be in degrees, but `{ $function }` takes radians. Convert each angle in degrees, as in `radians({ $angle })`.
review-degrees-without-unit = In `{ $name }`, `{ $angle }` seems to be in degrees, but without a unit `{ $function }` takes it as radians. Give it the unit `deg`, as in `30[deg]`.
review-converted-twice = In `{ $name }`, a factor of { $factor } seems to convert by hand between `{ $from }` and `{ $to }`. Checked units convert already, so it is done twice: take the factor out.

## Implausible models

review-bare-ratio = The margin of `{ $name }` is a bare ratio, like a safety factor, but failure is g ≤ 0 and not g ≤ 1. Write `resistance / load - 1`, or `resistance - load`.
review-fails-at-means = `{ $name }` fails with every variable at its mean. Check the units, and that its margin is the resistance less the load.
review-beta-too-high = `{ $name }` has a reliability index above { $beta }, so it can hardly fail. Check the units, the scatter of its variables, and that no load is missing.
review-cov-in-percent = `{ $name }` has a `cov` of { $cov }, which looks like a percentage. A `cov` is a fraction: { $cov }% is { $fraction }.
review-beta-like-pf = The target of `{ $name }` is a `beta` of { $beta }, which looks like a probability and allows Pf = { $pf }. Give a failure probability as `pf`.
review-beta-like-reliability = The target of `{ $name }` is a `beta` of { $beta }, which looks like a reliability and allows Pf = { $pf }. For that reliability, give a `pf` of { $meant }.
review-beta-negative = The target of `{ $name }` is a `beta` of { $beta }, which allows Pf = { $pf }. A safe design has a positive index, such as { $meant }.
review-pf-like-reliability = The target of `{ $name }` is a `pf` of { $pf }, which looks like a reliability. `pf` is the probability of failure: for that reliability, give { $meant }.
target-pf-like-beta = `pf` is a probability, between 0 and 1; give a reliability index as `beta`, and a percentage as a fraction

## Parameters

review-varied-unused = `{ $analysis }` varies `{ $name }`, but nothing that it computes reads that parameter. Use it in a formula, or take it out of the sweep or the cases.
review-found-unused = `{ $analysis }` solves for `{ $name }`, but the limit state does not read that parameter. Use it in the margin, or solve for another.
