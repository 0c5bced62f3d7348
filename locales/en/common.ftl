# Phrases that all the parts share.

list-and = { $others } and { $last }
list-or = { $others } or { $last }
list-more = { $count } more
did-you-mean = did you mean `{ $name }`?
only-one-known = there is only `{ $name }`
cause-and-remedy = { $cause }; { $remedy }
more-mistakes = { $count } more { $count ->
        [one] mistake follows
       *[other] mistakes follow
    } these

## Numeric fields

field-is-random = `{ $key }` cannot depend on a random variable
    .hint = build it from numbers, parameters and data
field-cannot-be = `{ $key }` cannot be { $value }
field-takes-one-number = `{ $key }` takes one number, not { $count }
must-be-finite = it must be finite
must-be-positive = it must be a positive number
must-be-a-fraction = it must be between 0 and 1, ends excluded
must-be-between = it must be from { $least } to { $most }
must-be-a-count = it must be a whole number from { $least } up to the limit of { $most }
