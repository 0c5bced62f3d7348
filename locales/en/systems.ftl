# The built-in systems and external programs.

## The kinds of system

name-system-gravity_main = gravity main
name-system-lined_channel = lined channel
name-system-terrain = terrain
name-system-drip_line = drip line
name-system-break_records = break records
name-system-pipe_section = pipe section
name-system-pipe_span = pipe span
name-system-trench_load = trench load
name-system-command = external program

## Units

port-is-in-unit = `{ $key }` is in { $symbol }
port-is-in-metres = `{ $key }` is in metres
port-is-in-metres-of-water = `{ $key }` is in metres of water
port-is-in-degrees = `{ $key }` is in degrees
port-is-in-si-units = `{ $key }` is in SI units
port-is-in-standard-deviations = `{ $key }` is a number of standard deviations
port-is-a-strength = `{ $key }` is in Pa, and positive for tension too
port-is-a-number = `{ $key }` is a pure number
port-is-a-ratio = `{ $key }` is a ratio
port-is-a-share = `{ $key }` is a share
port-is-a-time = `{ $key }` is a time
port-is-a-flow = `{ $key }` is a flow

## The inputs of any system

port-has-value = `{ $key }` is { $value }
port-has-converted-value = `{ $key }` is { $value } ({ $converted })
port-amount = { $value } { $symbol }
port-pure-amount = { $value }
port-under-the-least = under { $least } it is surely a mistake: check its value and its unit
port-over-the-greatest = over { $greatest } it is surely a mistake: check its value and its unit
port-unit-does-not-fit = `{ $key }` cannot be { $found }
port-takes-unit = give `{ $key }` in { $symbol }, or in any unit that converts to it
port-takes-a-head = give `{ $key }` as a length or as a pressure, such as "30 m" or "3 bar"
port-takes-an-angle = give `{ $key }` as an angle, such as "30 deg"; `atan` gives the angle of a slope
port-unit-has-no-match = `{ $key }` is in { $unit }, but `{ $other }` has no unit to convert it to
    .hint = give `{ $other }` its unit too
port-is-missing = `{ $key }` is missing or undefined
port-breach-in-row = { $breach } in row { $row }
port-breach-in-cell = { $breach } in row { $row } ({ $cell })
port-breach-in-more-rows = { $breach }, and { $count } more { $count ->
        [one] row is
       *[other] rows are
    } at fault
port-unit-and-remedy = { $unit }; { $remedy }
port-fill-the-cell = fill the empty cell, or leave the row out with `where`
port-must-be-finite = give a finite value
port-must-be-positive = it must be positive
port-cannot-be-negative = it cannot be negative
port-looks-like-millimetres = this looks like millimetres: divide by 1000
port-is-empty = `{ $key }` is an empty list
    .hint = give at least one value
port-takes-one-value = `{ $key }` takes one value, not { $count }
    .hint = pick an element, as in `v[1]`, or sweep over a parameter
port-lengths-differ = `{ $key }` has { $count } { $count ->
        [one] value
       *[other] values
    }, but `{ $other }` has { $expected }
port-not-a-year = `{ $key }` is { $value } in row { $row }, which is not a year
    .hint = give a column of dates, or whole years
port-sample-negative = the `{ $key }` of `{ $system }` is negative (a lognormal or truncated law keeps it positive)
port-sample-not-positive = the `{ $key }` of `{ $system }` is zero or less (a lognormal or truncated law keeps it positive)
system-undefined-because = in `{ $system }`, { $cause }

## Gravity mains

main-usual-hazen-williams = usual values are 80 to 150
main-usual-viscosity = water's is 1e-6
main-losses-in-percent = write 0.15 for 15%
main-one-value-a-segment = give one value a segment, or a single value for all
main-needs-one-friction-law = a gravity main needs `hazen_williams` or `roughness`
    .hint = give exactly one of the two
main-loss-constant-unused = `loss_constant` has no effect with `roughness`
    .hint = remove it
main-viscosity-unused = `viscosity` has no effect with `hazen_williams`
    .hint = remove it
main-surge-set-twice = `surge_head` and `wall_thickness` both set the surge
    .hint = give only one
main-wave-speed-incomplete = the wave speed needs `wall_thickness` and `allievi_k`
    .hint = give both; `allievi_k` is 0.5 for steel and 1 for grey iron
main-names-not-a-column = `names` must be a data column of { $count } { $count ->
        [one] row
       *[other] rows
    }
    .hint = as in names = "profile.name"
main-flow-too-fast = `flow` gives a velocity of { $velocity } m/s in row { $row }
    .hint = `flow` is in m³/s; divide litres a second by 1000, or m³/h by 3600
main-check-flow-and-diameter = check the values and the units of `flow` and `diameter`
main-unusual-velocity = In `{ $system }`, the velocity is outside { $slowest } to { $fastest } m/s in { $outside } of { $count } { $count ->
        [one] segment
       *[other] segments
    }: { $segments }{ $unlisted ->
        [0] {"."}
       *[other] , ...
    }

## Lined channels

channel-slope-in-percent = write 0.038 for 3.8%
channel-share-in-percent = write 0.25 for 25%
channel-usual-density = stone weighs about 2500
channel-usual-shields = usual values are 0.047 to 0.10
channel-angle-not-in-degrees = give the angle from the horizontal, not radians or a ratio
channel-looks-like-strickler = this looks like Strickler's K: n is 1 / K
channel-one-value-a-reach = give one value a reach, or a single value for all
channel-needs-dimension = a { $shape } section needs `{ $key }`
    .hint = give { $needed }
channel-dimension-unused = In `{ $system }`, `{ $key }` has no effect on a { $shape } section.
channel-needs-one-roughness = a channel needs `manning` or `d90`
    .hint = give exactly one of the two
channel-filter-needs-soil = a filter's thickness depends on `soil_size`
    .hint = give it too
channel-has-no-width = this section has no width
    .hint = give a `bottom_width` or a sloping bank
channel-steep-bank = In `{ $system }`, the bank is steeper than the stones' friction angle, so it has no resistance. Flatten it, or build it as a wall.
channel-bank-overhangs = the `bank_angle` is over 90 degrees
channel-no-normal-depth = the channel's section has no normal depth for this discharge

## Terrain

terrain-off-the-earth = this is off the Earth
terrain-one-value-a-point = give one value a survey point, or a single value for all
terrain-give-both-coordinates = give both for each vertex
terrain-two-elevations = rows { $first } and { $second } give the point ({ $x }, { $y }) two elevations, { $lower } and { $upper }
    .hint = correct or remove one of them
terrain-survey-has-no-area = the survey points span no area
    .hint = give at least three that are not on one line
terrain-vertex-outside = vertex { $vertex } of the route, at ({ $x }, { $y }), lies outside the surveyed area
terrain-leg-outside = the route after vertex { $vertex }, at ({ $x }, { $y }), lies outside the surveyed area
terrain-survey-spans = the survey spans x from { $west } to { $east } and y from { $south } to { $north }; move the route inside its outline, or add points
terrain-route-has-no-length = the route has no length
    .hint = give at least two different vertices
terrain-route-in-degrees = the whole route is { $length } long, so its coordinates look like degrees
    .hint = x and y are projected coordinates in metres, such as UTM
terrain-too-many-stations = a vector is limited to 10 million elements
    .hint = take a longer `step`

## Drip lines

drip-share-in-percent = write 0.6 for 60%
drip-one-value-a-reading = give one value a reading, or a single value for all
drip-time-does-not-rise = `time` does not rise in row { $row }
    .hint = sort the readings by time
drip-limit-not-reached = `{ $system }` does not reach that limit by its last reading

## Break records

records-rows-differ = `{ $key }` has { $count } { $count ->
        [one] row
       *[other] rows
    }, but `{ $other }` has { $expected }
    .hint = take both from the same table
records-window-reversed = the window ends before it starts
    .hint = write [first, last]
records-duplicate-pipes = { $count } of { $pipes } pipes { $count ->
        [one] is a duplicate
       *[other] are duplicates
    }, with the id and laying date of another: `{ $id }` is in rows { $first } and { $second }
    .hint = keep one row a pipe, adding up its parts' lengths, or use a column that tells them apart
records-no-break-in-window = { $count ->
        [one] the only break does not lie in the window
       *[other] none of the { $count } breaks lies in the window
    }
    .hint = the breaks run from { $first } to { $last }; set the window to the years on record
records-no-break-in-service = { $count ->
        [one] the only break in the window does not fall in its pipe's time in service
       *[other] none of the { $count } breaks in the window falls in its pipe's time in service
    }
    .hint = check `laid` and `break_date`
records-unmatched = { $count ->
        [one] the only break in the window matches no pipe
       *[other] { $strays } of the { $count } breaks in the window { $strays ->
            [one] matches
           *[other] match
        } no pipe
    }
records-ids-written-differently = { $unmatched }: the break table has `{ $stray }` where the pipe table has `{ $id }`
    .hint = export both columns as text; if the ids are numbers, `+ 0` after each column compares them so
records-ids-unrelated = { $unmatched }: a break has `{ $stray }`, and a pipe `{ $id }`
    .hint = check that `break_pipe` and `id` hold the same identifier
records-mostly-unmatched = In `{ $system }`, most breaks match no pipe ({ $strays }, such as `{ $id }`). Unless the pipes were filtered on purpose, check the identifiers.
records-rows-left-out = `{ $system }` leaves out { $rows }.
records-separator = ;{" "}
records-pipes-without-id = { $count } { $count ->
        [one] pipe
       *[other] pipes
    } with no id
    .rows = pipes with no id
records-pipes-without-date = { $count } { $count ->
        [one] pipe
       *[other] pipes
    } with no date
    .rows = pipes with no date
records-pipes-laid-later = { $count } { $count ->
        [one] pipe
       *[other] pipes
    } laid after the window
    .rows = pipes laid after the window
records-pipes-without-length = { $count } { $count ->
        [one] pipe
       *[other] pipes
    } with no length
    .rows = pipes with no length
records-pipes-removed-earlier = { $count } { $count ->
        [one] pipe removed before the window, or before it was laid
       *[other] pipes removed before the window, or before they were laid
    }
    .rows = pipes removed before the window, or before they were laid
records-breaks-outside-window = { $count } { $count ->
        [one] break
       *[other] breaks
    } outside the window, or with no date
    .rows = breaks outside the window, or with no date
records-breaks-without-pipe = { $count } { $count ->
        [one] break
       *[other] breaks
    } with no pipe
    .rows = breaks with no pipe
records-breaks-before-laying = { $count } { $count ->
        [one] break not later than its pipe's laying
       *[other] breaks not later than their pipe's laying
    }
    .rows = breaks not later than their pipe's laying
records-breaks-after-removal = { $count } { $count ->
        [one] break after its pipe's removal
       *[other] breaks after their pipe's removal
    }
    .rows = breaks after their pipe's removal
records-class-all = all
records-class-under = under { $high }
records-class-between = { $low } to { $high }
records-class-over = { $low } and over
records-class-unknown = unknown

## Buried pipes and their trench

pipe-looks-like-megapascals = this looks like MPa or GPa: write 30e6 for 30 MPa
pipe-looks-like-kilonewtons = this looks like kN/m³: multiply by 1000
pipe-needs-both-strengths = the margin needs `{ $key }` too
    .hint = give both strengths, in Pa
trench-too-narrow = the trench, { $width } m wide, is narrower than the pipe, whose outer diameter is { $diameter } m
    .hint = `trench_width` must be at least `inner_diameter` plus twice `wall`
trench-sample-too-narrow = in `{ $system }`, the trench is narrower than the pipe
trench-friction-as-angle = give the tangent of the angle, not the angle
trench-usual-bedding = usual values are 0.083 to 0.110
trench-lacks-key = `{ $system }` lacks the key `{ $key }`
    .hint = a pipe has `inner_diameter` and `wall`; its deflection takes `pipe_modulus` and `reaction_modulus` too

## The section of a buried pipe

ring-trench-too-wide = the trench, { $width } m wide, is over 19 times the pipe's outer diameter of { $diameter } m
    .hint = the model ends 10 diameters from the axis; narrow the trench
ring-load-too-wide = the load, { $width } m wide, is wider than the model
    .hint = the model is 20 diameters wide; give a wider load as `surface_pressure`
ring-wall-out-of-proportion = a wall of { $wall } m is out of proportion to a diameter of { $diameter } m
    .hint = give both in metres
ring-poisson-out-of-range = `{ $key }` is { $ratio }
    .hint = Poisson's ratio must lie from 0 to 0.499
ring-singular = the stiffness is singular to rounding: the moduli or the dimensions are too far apart
ring-void-haunch = In `{ $system }`, `haunch_modulus` is under 1000 Pa, which is a void. Moduli are in Pa: write 5e6 for 5 MPa.

## The span of a buried pipe

span-looks-like-meganewtons = this looks like MN/m³: write 50e6 for 50 MN/m³
span-zones-differ = `subgrade_modulus` has { $zones } { $zones ->
        [one] zone
       *[other] zones
    }, but `soil_changes` has { $changes } { $changes ->
        [one] position
       *[other] positions
    }
    .hint = give one position between each two zones
span-one-position-a-load = give one position a load
span-change-is-off = a change of soil at { $position } m is off the span of { $span } m
    .hint = positions are in metres from the first manhole
span-load-is-off = a load at { $position } m is off the span of { $span } m
    .hint = positions are in metres from the first manhole
span-changes-out-of-order = change of soil number { $change } comes before the one listed ahead of it
    .hint = list the zones in order from the first manhole
span-loose-hinge = the span is a mechanism: the hinge at { $position } m joins two pipes that both lie over a void
    .hint = shorten the void, lengthen the pipes, or give a `joint_stiffness`
span-too-many-elements = the span needs over 100,000 elements: its soil is too stiff, or its pipes are too many
    .hint = check the units
span-singular = the span is a mechanism: its equations are singular
    .hint = check the units
span-numbers-overflow = the numbers overflow
span-joint-stiffness-unused = In `{ $system }`, `joint_stiffness` has no effect without `element_length`.
span-large-deflection = `{ $system }` sags by { $sag } m, far beyond what a linear beam describes. It is nearly a mechanism, or a unit is wrong.

## External programs, as a scenario gives them

command-file-limit = a file is limited to 1 GB
command-template-limit = a template is limited to 256 MB
command-file-name-taken = the call's folder already has a `{ $name }`
    .hint = rename this file
command-path-outside-folder = `{ $path }` is not inside the call's folder
    .hint = give a plain name, without `..`
command-template-syntax = { $file }:{ $line }: { $cause }
    .hint = templates follow Jinja's syntax, as in {"{{"} load {"}}"}
command-template-unknown-input = { $file }:{ $line }: there is no input `{ $name }`
known-command-inputs = the inputs are { $names }
    .none = there are no inputs
command-needs-an-output = a program needs an output
    .hint = name one, as in outputs = ["sag"]
command-output-name-unfit = `{ $name }` cannot be used as a name in formulas
    .hint = use letters, digits and `_`
command-pattern-has-no-group = this pattern has no group
    .hint = put the number's part in brackets, as in 'sag\s+(\S+)'
command-pattern-invalid = this is not a valid pattern: { $cause }
    .hint = write it in single quotes, with `\` before a literal bracket
command-input-not-finite = `{ $name }` is not a finite number
    .hint = check its formula and its data
command-input-needs-unit = `{ $name }` is in { $unit }, and the unit that the program expects is not given
    .hint = name it, as in { $name } = {"{"} formula = "...", unit = "{ $unit }" {"}"}
command-not-loaded = the program of `{ $system }` was not loaded
command-no-such-program = there is no program `{ $program }`
command-has-no-shell = there is no shell: give the program and each argument as an item of the list
command-install-it = install it, or give its path, as in "./solver"; the file must have the right to run
command-cannot-make-folder = cannot make the folder for its calls: { $cause }
    .hint = choose another with `--cache`

## Calls of an external program

command-not-run-here = external programs are not run here
command-sample-not-finite = the input `{ $name }` of `{ $system }` is not a finite number
command-has-no-folder = the program of `{ $system }` has no folder to run in: { $cause }
command-failed-silently = { $failure } (its folder is kept in the cache as `{ $folder }`)
command-failed-after-printing = { $failure }, after printing `{ $printed }` (its folder is kept in the cache as `{ $folder }`)
command-files-not-written = the program of `{ $system }` could not be given its files: { $cause }
command-template-not-filled = the program of `{ $system }` could not be given `{ $file }`: { $cause }
command-not-started = the program of `{ $system }` could not be started: { $cause }
command-timed-out = the program of `{ $system }` passed its timeout of { $seconds } s
command-exit-code = the program of `{ $system }` ended with exit code { $code }
command-ended-by-signal = the program of `{ $system }` was ended by a { $signal }
command-wrote-no-file = the program of `{ $system }` wrote no `{ $file }`
command-wrote-no-json = the program of `{ $system }` wrote `{ $file }`, which is not JSON: { $cause }
command-wrote-no-output = the program of `{ $system }` wrote no `{ $name }` in `{ $file }`
command-wrote-no-match = the program of `{ $system }` wrote nothing in `{ $file }` that matches the pattern of `{ $name }`
command-wrote-other-size = the program of `{ $system }` wrote { $count } { $count ->
        [one] value
       *[other] values
    } of `{ $name }`, which is not its `size`
command-wrote-other-count = the program of `{ $system }` wrote { $count } { $count ->
        [one] value
       *[other] values
    } of `{ $name }`; narrow its pattern, or set its `match` or `size`
command-wrote-no-number = the program of `{ $system }` wrote "{ $text }" for `{ $name }`, which is not a finite number

## The units of fits

fit-period-has-unit = a return period counts observations, so it cannot be in { $unit }
    .hint = divide it by the time between two observations: `T / 1[year]` for yearly maxima; or give `per_year`
title-per-unit = { $title } (per { $unit })
