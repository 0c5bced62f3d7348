# The layout of tables.

## Names of columns

table-too-few-names = { $file }, row { $row }: { $count } cells, but `header` names { $names }
    .hint = name every column in `header`, or set `delimiter` if the row is split wrongly
table-too-many-names = `header` has { $names } { $names ->
        [one] name
       *[other] names
    }, but { $file } has { $count } { $count ->
        [one] column
       *[other] columns
    }
    .hint = give one name for each column, or set `delimiter` if the rows are split wrongly
table-header-disagrees = { $file } has a header in row { $row }, where `{ $name }` is column { $found }; `header` makes it column { $given }
    .hint = remove `header`, which is for a file that has none
table-may-lack-header = { $remedy }; if the file has no header, name its columns, as in `header = ["year", "flow"]`
table-name-under-titles = write the title too, with `_` for each space, or name the column in `columns = {"{"} name = "title and header" {"}"}`
table-repeated-column = in { $file }, the columns { $numbers } are all called `{ $header }`
    .hint = rename them in the file, or give every column a name of its own, as in `header = ["year", "flow", "year_2", "flow_2"]`
table-ditto-first = { $file }, row { $row }, column `{ $header }`: a ditto mark has no row above it
    .hint = write the value out; if the row gives units, write `in` for inches

## Sections

section-unknown = { $file } has no section `{ $name }`
known-sections = the sections are { $names }
    .none = there are no sections
section-several = several sections of { $file } could hold the table
    .hint = set `sheet` to { $choices }
section-bad-periods = in { $file }, the section `{ $name }` cannot be read
    .hint = each of its lines is a first and a last water year, or a first and a last date

## Other formats

format-not-read = { $file } is in the format { $format }, which Betaline does not read
format-unknown = { $file } is neither text nor a workbook: it holds zeros or other bytes that no text has
    .hint = export the table as CSV from the program that made it; if it is text, name its `encoding`
format-remedy-export = export the table as CSV or xlsx
format-remedy-unpack = unpack it, and name the table inside in `file`
format-remedy-copy = copy the table into a spreadsheet, and save it as CSV or xlsx
format-remedy-gis = export the attribute table as CSV from a GIS
format-remedy-raster = export it from a GIS as an ESRI ASCII grid (.asc) or as XYZ text

## How a file was read

reading-header-rows = header in rows { $first } to { $last }
reading-names-given = columns named { $names }
reading-row-names = row names in the first column
reading-section = section { $name }
reading-ditto-marks = { $count } { $count ->
        [one] ditto mark
       *[other] ditto marks
    } read as the cell above

## Rows left out

omitted-title = { $count } { $count ->
        [one] title
       *[other] titles
    }
omitted-replaced-header = { $count } { $count ->
        [one] row of names that `header` replaces
       *[other] rows of names that `header` replaces
    }
omitted-units = { $count } { $count ->
        [one] row of units
       *[other] rows of units
    }
omitted-comment = { $count } { $count ->
        [one] comment
       *[other] comments
    }
omitted-repeated-header = { $count } { $count ->
        [one] repeated header
       *[other] repeated headers
    }
omitted-statistics = { $count } { $count ->
        [one] row of statistics
       *[other] rows of statistics
    }
omitted-note = { $count } { $count ->
        [one] note
       *[other] notes
    }
omitted-other-section = { $count } { $count ->
        [one] row of another section
       *[other] rows of other sections
    }
omitted-by-filter = { $count } by `where`
omitted-at = { $what } ({ $count ->
        [one] row
       *[other] rows
    } { $rows })
omitted-summary = data `{ $table }`: { $count } { $count ->
        [one] row
       *[other] rows
    } kept; left out: { $omitted }

## Doubts

doubt-kept-as-data = { $file }, row { $row }: `{ $label }` is kept as data, but could be a statistic. If it is one, delete the row or leave it out with `where`.
doubt-taken-for-statistics = { $file }, row { $row }: `{ $label }` is left out as a statistic, though its value could not be confirmed from the rows above. If it is data, rename it.
doubt-rows-under-statistics = { $file }: { $count } { $count ->
        [one] row is
       *[other] rows are
    } kept as data under the statistics in row { $row }. Delete any that is a statistic too.
doubt-second-table = { $file }, row { $row }: a title and the header come again, and the rows under them are joined to those above. If they are another record, give each its own file.
doubt-void-or-depth = { $file }: { $code } is kept as an elevation, since others are near it, but is also a code for no data. List it in `missing` or in `not_missing`.
doubt-title-or-data = { $file }, row { $row } is left out as a title, but has values. If it is data, correct its text.
doubt-identifier-or-comment = { $file }, row { $row } starts with `#`, unlike other rows, and is kept as data. To make it a comment, put a space after `#`.
doubt-one-column-or-two = { $file } is read as one column, though each number has a comma. Set `decimal` if that is right; otherwise name both columns in `header`.
doubt-row-names = { $file } has one name fewer than it has columns. The first column, which counts from 1, is taken for R's row names. If it is not, add the missing name.
doubt-rejected-peaks = { $file }: the section `{ $name }` rejects { $count } of the peaks, and all are kept. Leave those out with `where = "rejected == 0"`.
doubt-gaps = { $file }: the section `{ $name }` lists { $count } { $count ->
        [one] gap
       *[other] gaps
    } in the record. Peaks may be missing there, so take that time off the years of record when you work out `per_year`.
