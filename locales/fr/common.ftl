# Phrases that all the parts share. The space before : ; ? ! and % is a no-break space.

list-and = { $others } et { $last }
list-or = { $others } ou { $last }
list-more = { $count } autres
did-you-mean = vouliez-vous dire `{ $name }` ?
only-one-known = il n’y a que `{ $name }`
cause-and-remedy = { $cause } ; { $remedy }
more-mistakes = { $count } { $count ->
        [one] autre erreur suit
       *[other] autres erreurs suivent
    } celles-ci

## Numeric fields

field-is-random = `{ $key }` ne peut pas dépendre d’une variable aléatoire
    .hint = construisez cette valeur avec des nombres, des paramètres et des données
field-cannot-be = `{ $key }` ne peut pas valoir { $value }
field-takes-one-number = `{ $key }` prend un seul nombre, et non { $count }
must-be-finite = il faut un nombre fini
must-be-positive = il faut un nombre positif
must-be-a-fraction = il faut un nombre entre 0 et 1, bornes exclues
must-be-between = il faut un nombre de { $least } à { $most }
must-be-a-count = il faut un entier de { $least } jusqu’à la limite de { $most }
