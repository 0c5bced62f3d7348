# Workbooks, grids and profiles.

## A main by its chainage

main-needs-length-or-chainage = a gravity main needs `length` or `chainage`
    .hint = give exactly one of the two
main-length-is-a-chainage = `length` rises from row to row as a chainage does, and is not the length of each segment
    .hint = give it as `chainage` instead, with the source in the first row
main-chainage-too-short = `chainage` needs at least two values
    .hint = give that of the source, then that of each node
main-chainage-falls = `chainage` does not rise in row { $row }: { $value } m comes after { $before } m
    .hint = give each node once, in order from the source; the lengths of segments go in `length`
main-rows-or-segments = `chainage` has { $rows } rows, but `{ $key }` has { $count }
    .hint = give one value a row ({ $rows }), one a segment ({ $segments }), or a single value for all
main-lengths-rise = In `{ $system }`, each `length` is greater than the one before, and the main is { $total } m long. If these are distances from the source, give them as `chainage`.
main-chainage-in-kilometres = In `{ $system }`, the main is { $total } m long but rises and falls by { $climb } m. Check that `chainage` is in metres.
main-chainage-lacks-source = In `{ $system }`, the first row, at chainage { $first } m, is taken as the source. If the source is at 0, add its row.

## Terrain and grids

terrain-survey-in-degrees = the survey is { $width } across and its elevations span { $relief } m, so its coordinates look like degrees
    .hint = project them to metres, such as UTM; `gdalwarp -t_srs` does so for a grid
terrain-survey-gap = In `{ $system }`, the route crosses a gap in the survey, where { $count } { $count ->
        [one] elevation is
       *[other] elevations are
    } interpolated from afar: from { $reach } m away at chainage { $chainage } m, though points are usually { $spacing } m apart. Survey the gap, or move the route.
grid-header-lacks = the header of the grid { $file } has no valid `{ $key }`
    .hint = give whole `ncols` and `nrows`, `xllcorner` and `yllcorner` (or `xllcenter` and `yllcenter`), and a positive `cellsize` (or `dx` and `dy`)
grid-not-a-number = { $file }, line { $line }: `{ $word }` is not a number
    .hint = after its header, a grid holds only numbers set apart by spaces
grid-wrong-count = the grid { $file } has { $count } values, which is not { $columns } columns by { $rows } rows
    .hint = the file is cut short or its header is wrong; export it again
grid-too-large = the grid { $file } has more than 10 million values
    .hint = crop it to the route, or take larger cells
grid-has-no-value = no cell of the grid { $file } has a value
    .hint = check `NODATA_value`, and the area that was exported
reading-grid = ESRI grid of { $columns } columns by { $rows } rows
reading-grid-no-data = { $count } { $count ->
        [one] cell
       *[other] cells
    } with no data left out

## Workbooks

workbook-not-calculated = { $place } holds a formula whose value was never stored
    .hint = open the workbook in a spreadsheet program, recalculate it and save it
workbook-hidden-sheet = The table is taken from `{ $name }`, a hidden sheet of { $file }. If that is the one meant, name it with `sheet`.
workbook-hidden-rows = In { $file }, { $count ->
        [one] row { $first } is hidden, and is
       *[other] { $count } rows are hidden, from row { $first }, and are
    } read like the others. To leave rows out, use `where`.
workbook-merged-number = { $place } takes the number { $cell } from a merged cell{ $count ->
        [one] {""}
       *[other] , and { $count } cells of the column are so filled
    }. A merged number counts in each of its cells; if it is their total, unmerge it.
reading-hidden-sheet = hidden sheet { $name } passed over
reading-merged-cells = { $count } merged { $count ->
        [one] cell
       *[other] cells
    } filled
