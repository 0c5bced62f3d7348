# Units: their spelling, and what does not fit.

## Dimensions

dimension-pure = a pure number
dimension-length = a length
dimension-area = an area
dimension-volume = a volume
dimension-mass = a mass
dimension-time = a time
dimension-rate = a rate
dimension-speed = a speed
dimension-acceleration = an acceleration
dimension-flow = a flow
dimension-density = a density
dimension-force = a force
dimension-pressure = a stress or pressure
dimension-moment = a moment or energy
dimension-line-load = a force per length
dimension-unit-weight = a unit weight
dimension-power = a power
dimension-viscosity = a viscosity
dimension-diffusivity = an area per time
dimension-temperature = a temperature
dimension-angle = an angle
dimension-other = a value in { $unit }
dimension-in-unit = { $dimension } in { $unit }

## Spelling

unit-unknown = `{ $symbol }` is not a known unit
    .hint = write SI units with their prefixes, as in `kN/m2`; a count has no unit, so breaks a year are `1/year`
unit-nearest = did you mean { $units }? The case matters
unit-ambiguous = the unit `{ $symbol }` has several meanings
    .hint = write { $choices }
unit-malformed = `{ $text }` cannot be read as a unit
    .hint = write it as in `m3/s`, `kN.m`, `1/year` or `s/m^(1/3)`
unit-product-after-slash = in `{ $text }`, what follows the divisor could multiply or divide
    .hint = put all the divisors in brackets, as in `W/(m.K)`, or the factors before the `/`

## What does not fit

dimension-bare = a number without a unit
units-not-checked = a unit is given here, but the units of this scenario are only labels
    .hint = add `units = "checked"` at the top to have them converted, or write a plain number
units-number-then-unit = for a product write `{ $number } * { $name }`; for a unit, under `units = "checked"`, `{ $number }[{ $name }]`
units-not-an-amount = `{ $text }` is not a number with a unit
    .hint = write it as in "1500.5 kN"; a formula goes under [quantities]
units-sweep-not-finite = `from`, `to` and `step` must be finite
    .hint = give the values as a list to include an infinite one
units-mismatch = the units do not agree: { $left }, and { $right }
units-unfit = `{ $name }` must be { $wanted }, but is given { $found }
units-multiplied-by = multiplied by { $dimension }
units-divided-by = divided by { $dimension }
units-remedy-for-first = the first would fit the second if it were { $change }
units-remedy-for-value = it would fit if it were { $change }; or correct the `unit` declared
units-remedy-state-it = state the missing unit: `5[{ $unit }]` for a number, `unit` for a parameter or variable, `units` for a column, `* 1[{ $unit }]` for an empirical formula
units-remedy-make-pure = divide it by a value of the same kind, such as `1[{ $unit }]`; or give a `unit` to the entry that takes it
units-remedy-ratio-for-angle = take `atan` of a slope; multiply a number by `1[deg]` or `1[rad]`
units-remedy-temperature = a computed temperature could be a level or a rise: for a level, write `x / 1[K] * 1[K]`; give a rise in K
units-remedy-parameter = give a value of that kind, or change the `unit` of `{ $name }`
units-remedy-name-is-a-unit = for the unit, write `1[{ $name }]`; otherwise define the name
units-cov-depends-on-zero = a `cov` of a temperature in { $unit } depends on where zero is
    .hint = give `std`
units-margin-is-a-temperature = this margin is a temperature, whose sign depends on the scale
    .hint = write it as a difference, as in `T - 0[°C]`
units-bare-beside-angle = beside an angle, a number without a unit could be degrees or radians
    .hint = write `45[deg]`, `0.8[rad]` or `pi/4`; give a name its `unit`
units-converted-by-hand = this converts by hand a value in { $unit }, which is converted by itself
    .hint = remove the factor; if it is no conversion, write its unit, as in `360[deg]` or `100[1]`
units-exponent-not-fixed = a value with a unit needs one fixed exponent
    .hint = raise a pure number, as in `(x / 1[{ $unit }])^n`
units-rounded-in-what = `{ $name }` of a value in { $unit } depends on the unit
    .hint = write `{ $name }(x / 1[{ $unit }]) * 1[{ $unit }]`
units-of-a-table = a table has no one unit
    .hint = give those of its columns, as in `units = {"{"} length = "km" {"}"}`
units-of-a-system = a system has no one unit
    .hint = remove `unit`: each output carries its own
units-column-twice = the column `{ $header }` is given two units
    .hint = keep one
units-bare-key = `{ $key }` has no unit, while another key of this variable is in { $unit }
    .hint = add `unit = "{ $unit }"` to the variable, or write the unit of each key
units-bare-along-field = `{ $key }` has no unit, while the other distance of this field is in { $unit }
    .hint = write its unit, as in "30 m" or `[0, 5, 10] * 1[{ $unit }]`
units-of-the-fit = this variable is { $wanted }, but its law is fitted to { $found }
    .hint = remove `unit` to take that of the fit
units-fit-cannot-be-restated = the fitted law has no form in this unit
    .hint = remove `unit` to take that of the fit, and convert in a quantity
dimension-temperature-rise = a difference of temperatures
units-remedy-cycles = a cycle is 2π radians: write `omega / (2 * pi * 1[rad])` for a frequency, or `2 * pi * 1[rad] * f` for an angular speed
units-angle-for-bare-parameter = `{ $name }` has no unit, so it could hold degrees or radians
    .hint = give it one, as in `{ $name } = "30 deg"`
units-bare-in-range = a bare number in this range could be in { $unit }, or in the unit of `{ $name }`
    .hint = write the unit of each of `from`, `to` and `step`
units-beta-needs-bounds = without bounds, a beta law would run from 0 to 1 { $unit }
    .hint = give `lower` and `upper`, such as 0 and 100
units-lost-in-extension = `{ $name }` is in { $unit } in the base scenario, but has no unit here
    .hint = write it again, as in "5 { $unit }"
units-changed-in-extension = this number was written for `{ $name }` in { $unit }, but { $file } puts `{ $name }` in { $other }
    .hint = keep `unit = "{ $unit }"` there, with a value such as "5 { $other }"; or write the unit of this number
units-bare-beside-percentage = beside a value in { $unit }, a number without a unit could be in { $unit } too
    .hint = write `5[{ $unit }]`, or `0.05[1]` for a plain number; give a name its `unit`, which may be "1"
units-depends-on-zero = with a temperature in { $unit }, this could depend on where zero is
    .hint = for the absolute temperature write `T / 1[K] * 1[K]`; for a rise, `T - 20[{ $unit }]`; for the number on the thermometer, `T / 1[{ $unit }]`; for an average, `mean([a, b])`
