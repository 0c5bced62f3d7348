# What a report's pages share, and the texts of `diff`, `verify` and JUnit.

## Titles and cells that several parts share

cell-no-result = no result
title-analysis = Analysis
title-at = At
title-file = File
title-margin-of = g of { $name }
title-missed = Missed
title-no-result = No result
title-result = Result
title-undecided = Undecided
title-warnings = Warnings

## Numbers and formulas

typeset-or = or
typeset-and = and
number-percent = { $number }%
number-thousands-separator = ,
number-list-separator = ,{" "}
number-from-to = { $from } to { $to }

## Pages, tables and figures

figure-other-bars = { $count } others
caption-index = Each study, with the count of its results under each verdict.
title-study = Study
title-targets-met = Targets met
heading-studies = Studies
page-contents = Contents
page-table = Table
page-figure = Figure
page-rows = rows
cell-met = met
cell-undecided = undecided
cell-missed = missed
caption-first-rows-only = Only the first { $count } rows are shown.

brief-some-results = { $count } of { $total } results; the report has them all.
notice-bounds-of-sweep = { $names } never failed in { $count } results of the sweep, which are therefore upper bounds on Pf.
reproduce-seed-and-command = The seed is { $seed }. In the project's folder, which holds `reports` and, at any depth, the scenario, this command gives the same bytes with any number of threads. Add any `--out`, `--root` or `--allow-commands` of the first run.

## The title block

title-block-project = Project
title-block-reference = Reference
title-block-revision = Revision
title-block-author = Author
title-block-checked-by = Checked by

## Writing a report

report-unwritable = cannot write the report in `{ $folder }`: { $cause }
    .hint = free some space, check the permissions, or choose another folder with `--out`
report-file-in-the-way = a file of that name is in the way
report-link-in-the-way = `{ $path }` is a link
report-file-unwritable = cannot write `{ $path }`: { $cause }
    .hint = free some space, or check the permissions

## Templates

page-template-runaway = look for a loop or an `include` that never ends, or a list that holds itself
page-template-not-started = the template `{ $name }` could not be started
page-template-stopped = the template `{ $name }` stopped without a page
page-template-too-slow = the template `{ $name }` passed its limit of 30 seconds
page-template-too-large = the template `{ $name }` passed its limit of 1 GB
page-template-not-filled = cannot fill the template: { $cause }
page-template-too-many-steps = it passed its limit of 50 million steps
page-template-reach = a template can use only those in its folder, and those under `builtin/`
page-template-variables = the variables are `title`, `language`, `words`, `title_block`, `blocks` and `results`; test one with `is defined`
page-template-syntax = templates follow Jinja's syntax; `betaline templates DIR` writes the built-in ones as examples

## JUnit, which is always written in English

junit-with-interval = { $pf } (95%: { $interval })
junit-figures = Pf = { $pf }, β = { $beta }, for a target of { $target }
junit-no-result = no result: { $reason }
junit-missed = missed: { $figures }
junit-undecided = undecided: { $figures }

## `verify`

change-added = { $place } is new
change-removed = { $place } is gone
change-of-length = { $place } had { $old } { $old ->
        [one] item
       *[other] items
    }, and has { $new }
change-of-input = { $place }: the file has changed
change-of-value = { $place } was { $old }, and is { $new }
verify-line-differs = line { $line } was "{ $old }", and is "{ $new }"
verify-line-count-differs = had { $old } { $old ->
        [one] line
       *[other] lines
    }, and has { $new }
verify-in-file = { $file }: { $change }
verify-file-missing = { $file } is missing
verify-more-files = and { $count } more { $count ->
        [one] file
       *[other] files
    }
verify-more-values = and { $count } more { $count ->
        [one] value
       *[other] values
    }
verify-not-results = it cannot be read as results
verify-no-report = there is no report here
verify-no-longer-written = { $file } is no longer written

## `diff`

diff-pf-of = Pf of { $name }
diff-mean-of = mean of { $name }
diff-std-of = std of { $name }
diff-quantile-of = { $probability } quantile of { $name }
diff-first-order-index-of = first-order index of { $variable } in { $name }
diff-total-index-of = total index of { $variable } in { $name }
diff-survival-of = survival of { $length } m
diff-median-of = median of { $name }
diff-range-of = 90% range of { $name }
diff-added = added
diff-removed = removed
diff-verdict-changes = the verdict changes
diff-within-error = within sampling error
diff-real-change-by = real change, { $distance } standard errors
diff-real-change = real change
diff-and-verdict-changes = { $reading }; the verdict changes
diff-cause-seed = the seed, from { $old } to { $new }
diff-cause-options = the command's options
diff-cause-engine = the engine, from { $old } to { $new }
diff-cause-separator = ;{" "}
diff-causes = Inputs that differ: { $causes }.
diff-units-changed = Units have changed. Margins, values and statistics are compared after conversion; fits, details and the points of sweeps are not:
diff-unit-change = { $name }: from { $old } to { $new }
diff-nothing-changed = No result has changed.
diff-only-sampled-details = Only details that depend on the samples have moved.
diff-only-details = No headline result has changed, but details have:
diff-count-changed = { $count } changed
diff-count-moved = { $count } moved within sampling error
diff-summary = Of { $total } { $total ->
        [one] result
       *[other] results
    }, { $counts }.
title-old = Old
title-new = New
title-change = Change
title-reading = Reading
diff-more-rows = { $count } more { $count ->
        [one] row is
       *[other] rows are
    } not shown.
diff-unexplained-details = These details have changed, and sampling does not explain it:
