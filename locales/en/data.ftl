# Files, tables and their cells.

## Files

file-missing = there is no file `{ $path }`
    .hint = check the path; in a scenario, it starts from the scenario's folder
file-unreadable = cannot read `{ $path }`: { $error }
    .hint = check the file's permissions
file-argument-unreadable = cannot read `{ $path }`: { $error }
    .hint = check the path
file-bad-root = cannot use `{ $path }` as the root: { $error }
    .hint = name a folder
file-outside-root = `{ $path }` lies outside the study's root
    .hint = move the file under the scenario's folder or git work tree, or widen the root with `--root DIR`
file-not-ordinary = `{ $path }` is not an ordinary file
    .hint = name a file
file-too-large = `{ $path }` is too large: { $limit }
    .hint = split or thin it
encoding-unknown = there is no encoding `{ $label }`
    .hint = write a name such as "utf-8" or "windows-1250"
encoding-not-text = this file is not { $encoding } text
    .hint = save it again as UTF-8; for a table, `encoding` names another one

## Data entries

data-file-limit = a data file is limited to 1 GB
data-file-or-values = `{ $name }` needs either `file` or `values`
    .hint = give exactly one of the two

## Tables. For one that is written in the scenario, `table-inline` stands as the file.

table-inline = data `{ $name }`
table-empty = { $file } is empty
    .hint = a table is a header row and rows below it
table-no-rows = { $file } has no rows of data
    .hint = a table is a header row and rows below it
table-too-many-rows = { $file } has too many rows: a vector is limited to 10 million elements
    .hint = split the table, or group equal rows with a column of counts
table-no-header = { $file } has no header: row { $row } holds values
    .hint = name the columns, as in `header = ["year", "flow"]`
table-uneven-columns = the column `{ $header }` has { $count } { $count ->
        [one] value
       *[other] values
    }, but the first has { $first }
    .hint = give every column one value a row; `nan` stands for an empty cell
table-bad-delimiter = `{ $name }` cannot be a delimiter
    .hint = give one character, "tab" or "space"
table-row-too-wide = { $file }, row { $row }: { $count } cells, but the header has { $width }
    .hint = quote any cell that holds the delimiter, as a decimal comma does, or set `delimiter`
table-row-unaligned = { $file }, row { $row }: { $count } { $count ->
        [one] cell
       *[other] cells
    }, not aligned with the header's { $width }
    .hint = align the columns, or save the table with a delimiter
table-open-quote = { $file }, row { $row }: a quote opens and never closes
    .hint = close or remove it

## Columns

table-no-column = { $file } has no column `{ $header }`
known-table-columns = the columns are { $names }
    .none = there are no columns
table-awkward-header = { $remedy } (name a header with spaces or signs in `columns = {"{"} name = "header" {"}"}`)
table-ambiguous-column = in { $file }, `{ $header }` could be any of { $choices }
    .hint = give the columns different headers

## Workbooks

workbook-too-large = { $file } is too large: a data file is limited to 1 GB, also unpacked
    .hint = save only the table
workbook-unreadable = { $file } cannot be read as a workbook: { $cause }
    .hint = save it again as xlsx, ods or CSV, without a password
workbook-too-many-cells = a sheet is limited to 20 million cells
workbook-cut-short = it ends in the middle of a sheet
workbook-no-sheet = { $file } has no sheet `{ $name }` with data
known-workbook-sheets = the sheets are { $names }
    .none = there are no sheets
workbook-several-sheets = in { $file }, the table could be on the sheet { $choices }
    .hint = name it with `sheet`

## Cells and dates

cell-place = { $file }, row { $row }, column `{ $header }`
cell-not-a-number = { $place }: `{ $cell }` is not a number
cell-lacks-decimal-point = { $place }: `{ $cell }` does not have the decimal point of the rest
    .hint = use one decimal mark throughout
cell-lacks-decimal-comma = { $place }: `{ $cell }` does not have the decimal comma of the rest
    .hint = use one decimal mark throughout
cell-decimals-or-thousands = { $place }: `{ $cell }` could have decimals or thousands
    .hint = nothing in the file tells which; add decimal = "," or decimal = "." to this data entry
cell-day-or-month-first = { $place }: `{ $cell }` could have the day or the month first
    .hint = no date in the column tells which; add date_order = "dmy" or date_order = "mdy" to this data entry
cell-other-date-order = { $place }: `{ $cell }` has day and month in the other order from the rest
    .hint = use one order throughout, or write 2024-12-31
cell-no-century = { $place }: `{ $cell }` does not say its century
cell-not-a-date = { $place }: `{ $cell }` is not a date
    .hint = write it as 2024-12-31, empty the cell, or leave its row out with `where`
date-field-unreadable = this is not a date or a year
    .hint = write 2018-01-31 or 2018, without quotes

## How a table was read

reading-commas = commas
reading-semicolons = semicolons
reading-tabs = tabs
reading-delimiter = delimiter { $delimiter }
reading-aligned-spaces = aligned spaces
reading-one-column = one column
reading-sheet = sheet { $name }
reading-header-row = header in row { $row }
reading-decimal-comma = { $header }: decimal comma
reading-dates = { $header }: dates
reading-day-first = { $header }: day first
reading-month-first = { $header }: month first
