# The samplers for rare failures: `auto`, `importance_sampling` and `subset`.

## Why `auto` chose its sampler

auto-plain-is-cheap = { $failures } of the first { $samples } samples failed, so plain sampling is cheap enough, and it assumes nothing.
auto-out-of-range = The nearest design point is so far out that no weight can be told from zero.
auto-nothing-found = No search found a point of the rare outcome, so plain sampling gives the one bound that assumes nothing.
auto-plain-because = Plain sampling is used because { $objection }.
auto-subset-because = Subset simulation is used because { $objection }.
auto-objection-poor-fit = no mixture of normal laws fits the failure region well
auto-objection-missed-region = importance sampling found far less probability than a first subset simulation, and so misses a region
auto-objection-few-weights = a few weights carried the estimate of importance sampling
auto-mixture = { $rarity } { $fit }.
auto-mixture-with-gain = { $rarity } { $fit }; each of its samples is worth about { $gain } plain ones.
auto-failure-is-rare = The failure is rare.
auto-survival-is-rare = The safe outcome is rare.
auto-mixture-fitted = The search found { $points } { $points ->
        [one] design point
       *[other] design points
    }, and a mixture of { $laws } { $laws ->
        [one] normal law
       *[other] normal laws
    } was fitted to all that it saw of that region

## Importance sampling

importance-no-region = no region was found to sample around. `auto` or `monte_carlo` can still bound the probability.
importance-few-weights = A few weights carry the estimate for `{ $name }`: they are worth { $count } { $count ->
        [one] sample
       *[other] samples
    }, so the interval may be too narrow. Sample more, or compare with `subset`.
importance-too-few-weights = too few samples carry the weight for an estimate. Sample more, or use `subset`.
importance-undefined-in-tails = `{ $name }` is undefined far in the tails, with { $share } of the probability found, which includes it: { $cause }.
importance-misses-region = Importance sampling misses part of the failure region of `{ $name }`: a subset simulation finds about { $ratio } times its probability. Raise `max_calls`, or use `subset` with many `samples`.
importance-form-too-low = FORM and sampling disagree on `{ $name }`: FORM's Pf is { $ratio } times too low, because the limit state is curved or fails in several ways. Use the sampled value.
importance-form-too-high = FORM and sampling disagree on `{ $name }`: FORM's Pf is { $ratio } times too high, because the limit state is curved or fails in several ways. Use the sampled value.

## Subset simulation

subset-few-ancestors = its failures descend from one or two first samples, so their number says nothing. Raise `samples`.
subset-misses-region = Subset simulation misses part of the failure region of `{ $name }`: importance sampling finds { $pf }. Raise `max_calls`, or write the ways to fail as separate limit states.
subset-found-too-little = Subset simulation found too little, so the result is that of the check on it.
subset-replaced = The chains of subset simulation never reached part of the failure region of `{ $name }`, or fell short by chance. The result is that of importance sampling over all the regions found. Use `auto`.

## Why there is no estimate, or no check

rare-constant-undefined = g is undefined: { $cause }
rare-cancelled = the run was cancelled.
rare-check-not-reached = a subset simulation did not reach the failure region.
rare-check-no-mixture = importance sampling found no mixture that fits the failure region.

## What the search left out

rare-search-capped = { $omission } Pf may be too low: allow more calls, or split the limit state.
rare-search-left-sides = The search for the failure regions of `{ $name }` reached a limit, and left out some sides of a `min` or `max`.
rare-search-left-switches = The search for the failure regions of `{ $name }` reached a limit, and left out some conditions or steps of a discrete variable.
rare-search-left-regions = The search for the failure regions of `{ $name }` reached a limit, and left out some regions that it had found.
rare-search-left-combinations = The search for the failure regions of `{ $name }` reached a limit, and left out some combinations of rare conditions.
rare-search-left-pockets = The search for the failure regions of `{ $name }` reached a limit, and left out some narrow ranges of its variables.
rare-search-left-axes = The search for the failure regions of `{ $name }` reached a limit, and left out some single variables far in their tails.
