# The command line.

## All commands

setting-language = BETALINE_LANGUAGE is `{ $setting }`; it must be `en` or `fr`
setting-simd = BETALINE_SIMD is `{ $setting }`; it must be `scalar`, `avx2` or `avx512`
threads-not-started = cannot start the threads: { $error }
    .hint = lower `--threads`
console-unwritable = cannot write to standard output: { $error }
console-errors = { $count } errors
file-written = wrote { $path }

## check and run

check-valid = { $path }: valid
run-folder-unreadable = cannot read the folder `{ $path }`: { $error }
run-no-scenario = there is no scenario in `{ $path }`
    .hint = a scenario is a .toml file with at least one [analyses.NAME]
run-no-analysis = { $path } has no analysis to run
    .hint = add one, as in [analyses.main] with method = "form"
run-same-report = { $other } and { $path } would write the same report
    .hint = rename one, or run them with different `--out` folders
run-call-failed = a call failed; its folder is { $path }
run-more-calls-failed = { $count } more failed { $count ->
        [one] call has its folder
       *[other] calls have their folders
    } beside those
run-targets-unmet = { $path }: results that miss their target, or are undecided: { $count }
warnings-denied = { $path }: warnings remain, of the kind { $codes }. Mend the cause, or list the code in `accept_warnings` once you have looked
warning-code-unknown = no warning has the code `{ $code }`
known-warning-codes = the codes are { $names }
    .none = there are no codes
run-report-written = Report: { $path }
run-index-written = Index: { $path }
run-index-is-foreign = an index page in `{ $path }` is not betaline's, and is left as it is
run-verdicts = { $studies } { $studies ->
        [one] study
       *[other] studies
    }: { $met } { $met ->
        [one] target
       *[other] targets
    } met, { $undecided } undecided, { $missed } missed
run-no-verdicts = { $studies } { $studies ->
        [one] study
       *[other] studies
    }, with no verdict on a target
run-verdicts-and-failures = { $verdicts }; { $count } without a result
search-none = there is no `{ $name }` in this folder or below it
    .hint = go to the project's folder, or give the scenario's path
search-several = several files are called `{ $name }`: { $paths }
    .hint = give the path of the one that you mean
run-watching = save a file to run again; Ctrl-C stops

## verify, diff and merge

verify-is-current = { $path }: up to date
verify-is-stale = { $path }: differs from a fresh run
verify-other-version = another version wrote this report: { $writer }, and this is { $reader }. An adaptive sampler may move within its interval, and a version may add results
verify-scenario-gone = the scenario of { $name } is gone
verify-failed-reports = verify failed: { $count } of { $total } { $total ->
        [one] report
       *[other] reports
    } { $count ->
        [one] differs
       *[other] differ
    } from a fresh run
verify-failed-index = verify failed: the index differs from a fresh one
verify-failed-otherwise = verify failed: no report differs, but a target, a warning or a missing result is named above
verify-write-again = if the changes are meant, write the reports again with `betaline run` and commit them
diff-unreadable = cannot read `{ $path }`: { $cause }
diff-name-results = name a results.json that `betaline run` wrote
merge-usage = `merge` takes one scenario file, and then its shards
    .hint = as in: betaline merge study.toml reports/study/shard-*.json
merge-write-shard = write it with `betaline run --shard I/N`

## new and templates

new-name-one = betaline new EXAMPLE [DIR]; tie-rod is the shortest
new-unknown-example = there is no example `{ $name }`
known-examples = the examples are { $names }
    .none = there are no examples
new-file-exists = `{ $path }` already exists, and differs
    .hint = name another folder, or move that file away
new-use-templates = name the folder under [report] as `templates`, and delete the files that you leave unchanged

## Slurm

slurm-not-installed = there is no program `{ $program }`
    .hint = run this on a login node of a Slurm cluster
slurm-no-script = cannot write the job's script: { $cause }
    .hint = choose another `--out`
slurm-refused = sbatch refused the job: { $cause }
    .hint = give what the cluster needs, as in --sbatch=--account=NAME
slurm-odd-answer = its answer, "{ $answer }", is not a job's number
slurm-silent = squeue does not answer: { $cause }
    .hint = try again later
slurm-shard = shard { $index }
slurm-leave-files = leave the study's files as they are while its jobs wait
slurm-lost = shard { $index } was lost ({ $state }); submitting it again
slurm-given-up = shard { $index } of { $total } was lost { $attempts } times, the last as { $state }. { $lines }
    .hint = read { $log }; the nodes must see betaline, the study and `--out` at the same paths
slurm-progress = { $done } of { $count } { $count ->
        [one] shard
       *[other] shards
    } done, { $running } running, { $waiting } waiting
slurm-not-cancelled = could not cancel job { $job }: { $cause }
