# Dated series and floods.

## The system

name-system-extremes = extrêmes d’une série
port-is-like-the-values = `{ $key }` est dans l’unité de `value`
extremes-share-of-days = écrivez 0.8 pour 80 % des jours
extremes-row = ligne { $row }
extremes-not-a-date = `date` vaut { $value } à la ligne { $row }, ce qui n’est pas une date
    .hint = donnez une colonne de dates, ou calculez-les comme dans `10000 * t.year + 100 * t.month + t.day`
extremes-infinite = { $place } : la mesure est infinie
    .hint = corrigez-la, ou laissez la cellule vide
extremes-no-reading = aucune ligne n’a à la fois une date et une valeur
    .hint = vérifiez les deux colonnes, et le `where` de la table
extremes-yearly-already = les dates sont espacées de { $days } jours : une année n’offre aucun choix de mesures
    .hint = donnez le jour de chaque mesure ; une table de valeurs annuelles s’ajuste telle quelle, sans `extremes`
extremes-no-year = aucune année n’a une part de jours observés de { $least } : la meilleure atteint { $best }
    .hint = abaissez `min_coverage` si la table ne donne que certains jours, comme ceux de pluie ou une saison
extremes-rows-dropped = `{ $name }` écarte { $count } { $count ->
        [one] ligne
       *[other] lignes
    } sans `{ $key }` (première : { $first })
extremes-repeated-dates = dans `{ $name }`, { $count } { $count ->
        [one] date a
       *[other] dates ont
    } plusieurs mesures différentes (première : { $first }), toutes prises comme une seule série ; si la table réunit plusieurs stations, gardez-en une avec `where`
extremes-coarse = les mesures de `{ $name }` sont espacées de { $days } jours, et chacune est censée valoir pour autant de jours ; à moins que chacune soit l’extrême de sa période, les vrais extrêmes sont manqués
extremes-years-left-out = `{ $name }` écarte { $count } { $count ->
        [one] année
       *[other] années
    } sans mesure ou dont la part de jours observés est sous { $least } (`min_coverage`) : { $years }
extremes-greatest-left-out = { $years } ; la plus forte mesure, { $value } le { $date }, n’est donc pas parmi les maxima

## Trends

trend-of-maxima = les maxima annuels de `{ $name }`
trend-of-values = les valeurs annuelles de `{ $fit }`
trend-of-group = les valeurs annuelles de `{ $fit }` dans le groupe `{ $group }`
trend-significant = { $subject } ont une tendance : { $slope } par an (pente de Sen) autour d’une médiane de { $median }, avec p = { $p } sur { $years } ans (Mann-Kendall) ; une seule loi pour toute la chronique peut ne plus valoir aujourd’hui : cherchez-en la cause, et envisagez d’ajuster les années récentes

## Values that are not yearly

yearly-table = la table a environ { $rate } valeurs par an, d’après sa colonne `{ $header }`
yearly-peaks = les pointes de `{ $system }` surviennent { $rate } fois par an
yearly-take-extremes = ajustez le `maximum` d’un système `extremes`, ou donnez `per_year` si les lignes sont des événements distincts, ou `group_by` s’il s’agit de plusieurs stations
yearly-give-rate = ajoutez `per_year = "{ $system }.rate"`
yearly-levels = les périodes de retour de `{ $fit }` comptent des valeurs et non des années, car { $evidence } ; { $remedy }
yearly-needs-no-rate = `{ $fit }` est ajusté à une valeur par an, mais son `per_year` vaut { $rate } ; retirez cette clé, qui sert aux pointes au-dessus d’un seuil
yearly-variable = `{ $variable }` a la loi d’une seule valeur de `{ $fit }`, et { $evidence } : les probabilités qui en découlent ne sont pas annuelles ; pour cela, prenez sa loi d’un ajustement aux maxima annuels

## The report

record-extent = La chronique va du { $first } au { $last }. Mesures : { $readings } ; jours observés : { $days } ; années retenues : { $years }.
record-peaks = Pointes au-dessus de { $threshold } : { $peaks }, soit { $rate } par an.
record-trend = Les maxima annuels varient de { $slope } par an (pente de Sen) ; le test de Mann et Kendall donne p = { $p }, et une tendance est significative sous 0,05.
record-trend-untested = La tendance des maxima annuels n’a pas été testée : il en faut de 10 à 3000, non tous égaux.
caption-record-series = La série de `{ $name }`, réduite à ses mesures les plus basses et les plus hautes, avec ses maxima annuels et ses plus fortes pointes
caption-record-mean-excess = L’excès moyen des pointes de `{ $name }` au-dessus de chaque seuil, pour une séparation de { $days } j. Une loi de Pareto généralisée convient aux seuils au-delà desquels il est à peu près rectiligne
caption-record-years = Les années de `{ $name }`, chacune nommée d’après l’année civile où elle finit
legend-record-readings = Mesures
legend-record-peaks = Autres pointes
legend-record-maxima = Maxima annuels
legend-record-left-out = Années écartées
legend-record-threshold = Seuil
legend-record-trend = Droite de Sen
title-mean-excess = Excès moyen
title-record-date = Date du maximum
title-record-maximum = Maximum
title-record-minimum = Minimum
title-record-coverage = Jours observés
cell-record-left-out = { $share }, écartée
