# Cells: missing values, dates, texts and filters.

cells-read-epoch = { $header }: dates counted from 1970, in universal time
cells-read-statuses = { $header }: words for failed and not failed
cells-read-gaps = { $header }: { $count } missing, written { $codes }
cells-list-as-missing = correct the cell; if it marks a gap, add `missing = ["{ $cell }"]` to this data entry; or leave its row out with `where`
cells-settle-the-century = add `years_from = 1950`, or the first year of the record, to this data entry
cells-time-of-day = { $place }: `{ $cell }` is a time of day or a duration, not a number
    .hint = save the column as a number of hours or minutes, or join it to its date
cells-doubtful-code = { $place }: `{ $cell }` is far from the other values, and looks like a code for a gap. It is read as a number. Add `missing = [{ $code }]` or `not_missing = [{ $code }]` to this data entry.
cells-opposite-status = `failed` reads a 1 or a yes in the column `{ $header }` as a failure, though its name says the opposite. If so, write `failed` as a comparison that holds for the failures.
cells-unknown-status = { $place }: `{ $cell }` says neither that a unit has failed nor that it has not
    .hint = use 1 and 0, F and S, or failed and censored; or compare the column, as in failed = "TABLE.COLUMN != '{ $cell }'"
cells-error-for-bound = { $place }: `{ $cell }` is a spreadsheet's error, where an empty cell would mean no bound
    .hint = correct or empty the cell, or leave its row out with `where`
cells-literal-order = `{ $text }` could have the day or the month first
    .hint = write it as 2024-12-31
cells-date-subtracted = { $date } is read as a subtraction, since its formula reads no column of dates. For the date, put it in single quotes; for the subtraction, put spaces round the signs.
cells-contains-needs-text = `contains` takes a column and a text
    .hint = write it as in `contains(code, 'C')`
cells-text-misses-some = `{ $text }` does not match { $cells } in the column `{ $header }`, although only case or accents differ. If they mean the same, compare with each, or mend the file.
cells-text-loosely = No cell of the column `{ $header }` is spelt `{ $text }`, so it is taken to mean { $cells }. Write it as the file does.
cells-text-matches-nothing = `{ $text }` matches no cell of the column `{ $header }`: { $remedy }
cells-filter-loses-rows = The `where` of `{ $table }` leaves out { $count } { $count ->
        [one] row
       *[other] rows
    } only because a cell is empty, missing or too vague to compare; the first is row { $row }. Write `is_empty(COLUMN) or ...` to keep such rows, or `not is_empty(COLUMN) and ...` to drop them.
known-column-cells = it holds { $names }
    .none = it is empty
cells-write-plainly = write a plain number, with any minus sign first and any flag or unit in another column; or leave its row out with `where`
cells-digits-beside-year = `{ $header }` looks like dates written as yyyymmdd, but is compared with { $year } as plain numbers. For dates, compare it with { $year }-01-01.
cells-year-is-its-first-day = Beside the dates of `{ $header }`, { $year } is the first day of that year, so { $count } of its later dates count as after it. For the whole year write `floor(COLUMN)`, or a date such as { $year }-12-31.
