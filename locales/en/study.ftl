# Running a study: options, sweeps, searches and shards.

## Options

parameter-unknown = there is no parameter `{ $name }`
    .hint = only a name under [parameters] can be changed; declare one there and use it in the formulas
known-parameters = the parameters are { $names }
    .none = there are no parameters
set-malformed = this is not NAME=VALUE
    .hint = write a number with a decimal point, as in t=12.5, or a list, as in v=[1,2]
set-refused = `--set { $assignment }`: { $cause }
only-unknown = `--only`: { $path } has no analysis `{ $name }`
known-analyses = the analyses are { $names }
    .none = there are no analyses
commands-not-allowed = this scenario starts an external program: { $program }
    .hint = it can do whatever you can. If you trust it, add `--allow-commands`
study-cancelled = the study was cancelled

## Runs

in-the-run = in the analysis `{ $analysis }`, at { $point }
output-hides-limit-state = In the `outputs` of `{ $analysis }`, `{ $name }` is the scenario's value of that name, and not the margin of the limit state `{ $name }`. Rename one of the two.
variables-unused = No limit state or output uses { $names }, so { $count ->
        [one] its
       *[other] their
    } scatter changes no result. Check the formulas.
sweep-step-leads-away = this `step` never leads from `from` to `to`
    .hint = give it the sign of `to` less `from`
sweep-too-many-runs = an analysis is limited to 100,000 runs
    .hint = take a longer step, or split the analysis
sweep-map-needs-two = a map needs a `sweep` over two parameters
    .hint = give each two values or more
sweep-and-case = `{ $name }` is set by a case and by the sweep
    .hint = keep one of the two
confirm-near-target = `{ $name }` meets its target by the approximation, but a short sampling run gives Pf = { $pf }, which misses it. Use `auto`.
confirm-contradicted-nearby = Sampling contradicts the approximation of `{ $name }` in a run nearby, and this run was not sampled. Use `auto`.

## A study's own templates

own-templates-unreadable = cannot read the folder `{ $path }`: { $error }
    .hint = `betaline templates DIR` writes the built-in templates there
own-templates-too-many = a study is limited to 200 templates
    .hint = keep them in a folder of their own
own-templates-none-used = `{ $path }` holds no template that a report uses
    .hint = name one { $names }
own-template-limit = a template is limited to 4 MB

## Find

find-parameter-is-swept = `{ $name }` is both sought and swept
    .hint = sweep over other parameters
find-parameter-is-array = `{ $name }` is an array
    .hint = seek one number, such as a factor on the array
find-which-limit-state = `find` must know which limit state to solve for
    .hint = name it in `limit_state`
find-limit-state-not-assessed = `{ $name }` is not among this analysis's `limit_states`
    .hint = add it there
find-no-target = `{ $name }` has no target to meet
    .hint = give it one, as in target = {"{"} pf = 1e-3 {"}"}
find-ends-are-equal = the two ends of `between` are equal
    .hint = give a range that holds the answer
find-figure-at = { $figure } at { $name } = { $value }
find-no-figure = no result ({ $reason })
find-infinite-margin = g is infinite.
find-stopped = the search stopped at { $name } = { $value }: { $reason }
find-too-few-samples = the samples are too few to see the target probability near { $name } = { $value }. Raise them, or use `auto`.
find-several-crossings = there are several crossings in the range: { $low }, { $within }, and { $high }. Narrow `between` to one of them.
find-no-crossing = there is no crossing in the range: { $low }, and { $high }. Change `between`.
find-jump = `{ $limit_state }` never just meets its criterion: it jumps across it at { $name } = { $value }, from { $safe } to { $other }. The value given is on the safe side of the jump.
find-crosses-again = `{ $limit_state }` crosses its criterion more than once in the range: { $witness }. The value given is one crossing; sweep the parameter to see the others.

## Shards

shard-malformed-share = write I/N, as in 2/4, with I from 1 to N and N up to { $most }
shard-is-not = `{ $name }` is not a shard
shard-cut-short = `{ $name }` is not a whole shard: { $error }
shard-newer = `{ $name }` comes from a newer betaline
shard-damaged = `{ $name }` is damaged or has been edited: its digest does not match
shard-other-scenario = { $subject } comes from another scenario: `{ $path }` is not the file that it read
shard-other-data = { $subject } comes from other data: `{ $path }` is not the file that it read
shard-other-seed = { $subject } has the seed { $seed }, not { $expected }
shard-other-options = { $subject } was run with other options: { $options }, not { $expected }
shard-no-options = none
shard-run-again = run it again, or give `merge` the --seed, --set and --only of the shards
shard-other-split = `{ $name }` is one of { $count } { $count ->
        [one] shard
       *[other] shards
    }, but `{ $first }` is one of { $expected }
shard-other-engine = `{ $name }` comes from { $engine }, but `{ $first }` from { $expected }
shard-repeated = shard { $index } of { $total } is repeated: `{ $other }` and `{ $name }`
shard-each-once = give each shard of one split, once
shards-missing = missing from the shards: { $files }
    .hint = write each with `betaline run`, as in --shard { $index }/{ $total }
shards-do-not-cover = the shards do not cover this study's runs
    .hint = run them again
