# Ajustements par les moments.

## Events a year

fit-period-too-short = une période de { $period } ans ne compte pas plus d’un événement, à { $rate } par an, et n’a donc pas de niveau
    .hint = donnez des périodes de plus de { $least } ans
lending-one-event = `{ $variable }` est la valeur d’un événement, et non le maximum d’une année, car l’ajustement `{ $fit }` a un `per_year`. Une probabilité de défaillance qui en dépend vaut pour un événement ; celle d’une année est jusqu’à `per_year` fois plus grande. Pour une probabilité annuelle, ajustez des maxima annuels.
text-events-a-year = Événements par an : { $rate }. Les périodes de retour sont en années ; la loi, sa moyenne et ses quantiles sont ceux d’un événement. Les intervalles supposent ce taux connu.
title-return-period-in-years = Période de retour (années)

## What is refused

mle-pearson = le maximum de vraisemblance n’ajuste pas la loi { $law } : sa vraisemblance croît sans limite quand la borne de la loi approche une valeur
    .hint = utilisez method = "moments" ou "l_moments"
moments-censored = les moments exigent que chaque valeur soit connue, et `{ $key }` rend les données censurées ou tronquées
    .hint = utilisez method = "mle"
moments-unknown-law = cette méthode n’ajuste pas la loi { $law }
    .hint = utilisez method = "mle" ; celle-ci ajuste { $laws }
moments-no-logarithm = la loi { $law } s’ajuste aux logarithmes, et { $count ->
        [one] une valeur est nulle ou négative
       *[other] { $count } valeurs sont nulles ou négatives
    }
    .hint = écartez ces lignes avec `where` et, s’il s’agit d’années sèches, donnez à `per_year` la part des années qui restent ; ou ajustez pearson3 ou gev
regional-skew-alone = `regional_skew` et `regional_skew_mse` vont ensemble
    .hint = donnez les deux, comme le fait l’étude régionale ; une erreur quadratique moyenne de 0 retient la seule asymétrie régionale
regional-skew-needs-one-law = une asymétrie régionale est celle de log_pearson3, ou bien celle de pearson3
    .hint = mettez une seule de ces deux lois dans `laws`
regional-rule-mse = la valeur doit être positive ou nulle
lending-moments-uncertainty = `parameter_uncertainty` n’est pas disponible pour `{ $fit }`, qui est un ajustement par les moments
    .hint = ajustez avec method = "mle", ou retirez cette clé et lisez les intervalles de l’ajustement

## Why a law has no fit

moments-too-few-values = il lui faut au moins { $count } valeurs différentes
moments-below-location = elle commence à { $location }, et ne peut pas prendre la valeur { $least }
moments-skewness-out-of-reach = aucune forme ne lui donne l’asymétrie de ces valeurs, { $skewness }
moments-scatter-out-of-reach = aucune forme ne lui donne la dispersion de ces valeurs au-dessus de { $location }

## Warnings

moments-above-bound = La loi `{ $law }` ajustée s’arrête à { $bound }, alors que { $value } a été observé : ses niveaux élevés sont trop bas. Elle est classée après toute loi qui admet toutes les valeurs.
moments-below-bound = La loi `{ $law }` ajustée commence à { $bound }, alors que { $value } a été observé : ne vous fiez pas à sa queue inférieure. Elle est classée après toute loi qui admet toutes les valeurs.
moments-no-intervals = `{ $law }` n’a pas d’intervalles : dans { $failed } rééchantillons sur { $resamples }, aucune forme ne donne les moments observés. Les valeurs sont trop peu nombreuses pour cette loi, ou à la limite de ce qu’elle admet. Préférez-en une autre.

## The report

name-method-l_moments = L-moments
    .explanation = Chaque loi reçoit les L-moments des valeurs, ou de leurs logarithmes pour `lognormal` et `log_pearson3`. Les intervalles viennent d’un bootstrap reproductible, et valent si la loi est la bonne.
name-method-moments = Moments
    .explanation = Chaque loi reçoit la moyenne, l’écart-type et l’asymétrie sans biais des valeurs, ou de leurs logarithmes pour `lognormal` et `log_pearson3`. Les intervalles viennent d’un bootstrap reproductible, et valent si la loi est la bonne.
text-weighted-skew = L’asymétrie de `{ $law }` est une moyenne pondérée de celle de la station, { $station } (erreur quadratique moyenne { $station_mse }), et de celle de la région, { $regional } ({ $regional_mse }). La station compte pour { $weight }.
text-failed-resamples = Rééchantillons sans loi pour `{ $law }` : { $failed } sur { $resamples }. Chacun compte contre les deux bornes d’un intervalle.
title-l-skewness = L-asymétrie
title-l-kurtosis = L-aplatissement
legend-logarithms = logarithmes des données
caption-l-moments = Diagramme des L-moments. Une loi convient à des données proches de sa courbe ou de son point, et `log_pearson3` à des logarithmes proches de la courbe de `pearson3`. Une série courte peut être loin de sa propre loi.
