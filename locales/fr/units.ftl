# Unités.

## Dimensions

dimension-pure = un nombre pur
dimension-length = une longueur
dimension-area = une aire
dimension-volume = un volume
dimension-mass = une masse
dimension-time = une durée
dimension-rate = une fréquence
dimension-speed = une vitesse
dimension-acceleration = une accélération
dimension-flow = un débit
dimension-density = une masse volumique
dimension-force = une force
dimension-pressure = une contrainte ou pression
dimension-moment = un moment ou une énergie
dimension-line-load = une force linéique
dimension-unit-weight = un poids volumique
dimension-power = une puissance
dimension-viscosity = une viscosité
dimension-diffusivity = une aire par unité de temps
dimension-temperature = une température
dimension-angle = un angle
dimension-other = une valeur en { $unit }
dimension-in-unit = { $dimension } en { $unit }

## Écriture

unit-unknown = `{ $symbol }` n’est pas une unité connue
    .hint = écrivez les unités SI avec leurs préfixes, comme `kN/m2` ; un décompte n’a pas d’unité, donc des casses par an sont en `1/year`
unit-nearest = vouliez-vous dire { $units } ? Les majuscules comptent
unit-ambiguous = l’unité `{ $symbol }` a plusieurs sens
    .hint = écrivez { $choices }
unit-malformed = `{ $text }` ne se lit pas comme une unité
    .hint = écrivez-la comme `m3/s`, `kN.m`, `1/year` ou `s/m^(1/3)`
unit-product-after-slash = dans `{ $text }`, ce qui suit le diviseur pourrait multiplier ou diviser
    .hint = mettez tous les diviseurs entre parenthèses, comme `W/(m.K)`, ou les facteurs avant le `/`

## What does not fit

dimension-bare = un nombre sans unité
units-not-checked = une unité est donnée ici, mais les unités de ce scénario ne sont que des étiquettes
    .hint = ajoutez `units = "checked"` en tête pour les faire convertir, ou écrivez un simple nombre
units-number-then-unit = pour un produit, écrivez `{ $number } * { $name }` ; pour une unité, avec `units = "checked"`, `{ $number }[{ $name }]`
units-not-an-amount = `{ $text }` n’est pas un nombre suivi d’une unité
    .hint = écrivez-le comme "1500.5 kN" ; une formule va sous [quantities]
units-sweep-not-finite = `from`, `to` et `step` doivent être finis
    .hint = donnez les valeurs en liste pour en inclure une infinie
units-mismatch = les unités ne concordent pas : { $left }, et { $right }
units-unfit = `{ $name }` attend { $wanted }, mais reçoit { $found }
units-multiplied-by = multipliée par { $dimension }
units-divided-by = divisée par { $dimension }
units-remedy-for-first = la première valeur conviendrait si elle était { $change }
units-remedy-for-value = la valeur conviendrait si elle était { $change } ; sinon, corrigez l’unité déclarée
units-remedy-state-it = précisez l’unité manquante : `5[{ $unit }]` pour un nombre, `unit` pour un paramètre ou une variable, `units` pour une colonne, `* 1[{ $unit }]` pour une formule empirique
units-remedy-make-pure = divisez-la par une valeur de même nature, comme `1[{ $unit }]` ; ou donnez une `unit` à l’entrée qui la reçoit
units-remedy-ratio-for-angle = prenez `atan` d’une pente ; multipliez un nombre par `1[deg]` ou `1[rad]`
units-remedy-temperature = une température calculée peut être un niveau ou un écart : pour un niveau, écrivez `x / 1[K] * 1[K]` ; donnez un écart en K
units-remedy-parameter = donnez une valeur de cette nature, ou changez l’unité de `{ $name }`
units-remedy-name-is-a-unit = pour l’unité, écrivez `1[{ $name }]` ; sinon, définissez ce nom
units-cov-depends-on-zero = le `cov` d’une température en { $unit } dépend de la place du zéro
    .hint = donnez `std`
units-margin-is-a-temperature = cette marge est une température, dont le signe dépend de l’échelle
    .hint = écrivez-la comme un écart, par exemple `T - 0[°C]`
units-bare-beside-angle = à côté d’un angle, un nombre sans unité peut être en degrés ou en radians
    .hint = écrivez `45[deg]`, `0.8[rad]` ou `pi/4` ; donnez à un nom son `unit`
units-converted-by-hand = ceci convertit à la main une valeur en { $unit }, qui se convertit toute seule
    .hint = retirez le facteur ; si ce n’est pas une conversion, écrivez son unité, comme `360[deg]` ou `100[1]`
units-exponent-not-fixed = une valeur avec unité demande un seul exposant, fixe
    .hint = élevez un nombre pur, comme `(x / 1[{ $unit }])^n`
units-rounded-in-what = `{ $name }` d’une valeur en { $unit } dépend de l’unité
    .hint = écrivez `{ $name }(x / 1[{ $unit }]) * 1[{ $unit }]`
units-of-a-table = une table n’a pas une seule unité
    .hint = donnez celles de ses colonnes, comme `units = {"{"} length = "km" {"}"}`
units-of-a-system = un système n’a pas une seule unité
    .hint = retirez `unit` : chaque sortie porte la sienne
units-column-twice = la colonne `{ $header }` reçoit deux unités
    .hint = n’en gardez qu’une
units-bare-key = `{ $key }` n’a pas d’unité, alors qu’une autre clé de cette variable est en { $unit }
    .hint = ajoutez `unit = "{ $unit }"` à la variable, ou écrivez l’unité de chaque clé
units-bare-along-field = `{ $key }` n’a pas d’unité, alors que l’autre distance de ce champ est en { $unit }
    .hint = écrivez son unité, comme "30 m" ou `[0, 5, 10] * 1[{ $unit }]`
units-of-the-fit = cette variable est { $wanted }, mais sa loi est ajustée à { $found }
    .hint = retirez `unit` pour prendre celle de l’ajustement
units-fit-cannot-be-restated = la loi ajustée n’a pas de forme dans cette unité
    .hint = retirez `unit` pour prendre celle de l’ajustement, et convertissez dans une grandeur
dimension-temperature-rise = un écart de température
units-remedy-cycles = un cycle vaut 2π radians : écrivez `omega / (2 * pi * 1[rad])` pour une fréquence, ou `2 * pi * 1[rad] * f` pour une vitesse angulaire
units-angle-for-bare-parameter = `{ $name }` n’a pas d’unité, et peut donc être en degrés ou en radians
    .hint = donnez-lui-en une, comme `{ $name } = "30 deg"`
units-bare-in-range = un nombre seul dans cette plage peut être en { $unit }, ou dans l’unité de `{ $name }`
    .hint = écrivez l’unité de `from`, de `to` et de `step`
units-beta-needs-bounds = sans bornes, une loi bêta irait de 0 à 1 { $unit }
    .hint = donnez `lower` et `upper`, par exemple 0 et 100
units-lost-in-extension = `{ $name }` est en { $unit } dans le scénario de base, mais n’a pas d’unité ici
    .hint = répétez-la, comme "5 { $unit }"
units-changed-in-extension = ce nombre a été écrit pour `{ $name }` en { $unit }, mais { $file } met `{ $name }` en { $other }
    .hint = gardez-y `unit = "{ $unit }"`, avec une valeur comme "5 { $other }" ; ou écrivez l’unité de ce nombre
units-bare-beside-percentage = à côté d’une valeur en { $unit }, un nombre sans unité pourrait aussi être en { $unit }
    .hint = écrivez `5[{ $unit }]`, ou `0.05[1]` pour un simple nombre ; donnez à un nom son `unit`, qui peut être "1"
units-depends-on-zero = avec une température en { $unit }, ceci peut dépendre de la place du zéro
    .hint = pour la température absolue, écrivez `T / 1[K] * 1[K]` ; pour un écart, `T - 20[{ $unit }]` ; pour le nombre lu au thermomètre, `T / 1[{ $unit }]` ; pour une moyenne, `mean([a, b])`
