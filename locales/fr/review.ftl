# La relecture d’un modèle.

## Unités

review-labels-clash = Dans `{ $name }`, `{ $left }` est en { $left_unit } et `{ $right }` en { $right_unit }, or les étiquettes ne convertissent rien. Cherchez un terme ou un facteur manquant, ou écrivez `units = "checked"` en tête du fichier.
review-ratio-scaled = Dans `{ $name }`, le rapport `{ $ratio }` est en { $unit }, qui ne se simplifie pas, or les étiquettes ne convertissent rien. Écrivez le facteur, ou `units = "checked"` en tête du fichier.
review-label-differs = `{ $name }` porte l’étiquette { $label } mais sa formule donne des { $given }, or les étiquettes ne convertissent rien. Écrivez le facteur, ou `units = "checked"` en tête du fichier.
review-degrees = Dans `{ $name }`, `{ $angle }` semble être en degrés, mais `{ $function }` attend des radians. Convertissez chaque angle en degrés, comme dans `radians({ $angle })`.
review-degrees-without-unit = Dans `{ $name }`, `{ $angle }` semble être en degrés, mais sans unité `{ $function }` y voit des radians. Donnez-lui l’unité `deg`, comme dans `30[deg]`.
review-converted-twice = Dans `{ $name }`, un facteur { $factor } semble convertir à la main entre `{ $from }` et `{ $to }`. Les unités vérifiées convertissent déjà, la conversion est donc faite deux fois : retirez ce facteur.

## Modèles invraisemblables

review-bare-ratio = La marge de `{ $name }` est un simple rapport, comme un coefficient de sécurité, or la défaillance est g ≤ 0 et non g ≤ 1. Écrivez `résistance / charge - 1`, ou `résistance - charge`.
review-fails-at-means = `{ $name }` est défaillant quand chaque variable est à sa moyenne. Vérifiez les unités, et que sa marge est bien la résistance moins la charge.
review-beta-too-high = `{ $name }` a un indice de fiabilité supérieur à { $beta } : sa défaillance est presque impossible. Vérifiez les unités, la dispersion de ses variables, et qu’aucune charge ne manque.
review-cov-in-percent = `{ $name }` a un `cov` de { $cov }, qui ressemble à un pourcentage. Un `cov` est une fraction : { $cov } % vaut { $fraction }.
review-beta-like-pf = L’objectif de `{ $name }` est un `beta` de { $beta }, qui ressemble à une probabilité et admet Pf = { $pf }. Donnez une probabilité de défaillance par `pf`.
review-beta-like-reliability = L’objectif de `{ $name }` est un `beta` de { $beta }, qui ressemble à une fiabilité et admet Pf = { $pf }. Pour cette fiabilité, donnez un `pf` de { $meant }.
review-beta-negative = L’objectif de `{ $name }` est un `beta` de { $beta }, qui admet Pf = { $pf }. Un ouvrage sûr a un indice positif, tel que { $meant }.
review-pf-like-reliability = L’objectif de `{ $name }` est un `pf` de { $pf }, qui ressemble à une fiabilité. `pf` est la probabilité de défaillance : pour cette fiabilité, donnez { $meant }.
target-pf-like-beta = `pf` est une probabilité, entre 0 et 1 ; donnez un indice de fiabilité par `beta`, et un pourcentage comme une fraction

## Paramètres

review-varied-unused = `{ $analysis }` fait varier `{ $name }`, mais rien de ce qui y est calculé ne lit ce paramètre. Utilisez-le dans une formule, ou retirez-le du balayage ou des cas.
review-found-unused = `{ $analysis }` cherche `{ $name }`, mais l’état limite ne lit pas ce paramètre. Utilisez-le dans la marge, ou cherchez-en un autre.
