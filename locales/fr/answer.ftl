# Les phrases qui ouvrent un rapport.

heading-limit-state = État limite { $name }
heading-search = Valeur limite de { $parameter } ({ $method })
heading-probability = Probabilité de défaillance ({ $method })
heading-probability-against = Probabilité de défaillance selon { $axis } ({ $method })
answer-analysis-and-method = Analyse `{ $name }` : { $method }. { $explanation }
answer-figure-from = { $heading }. { $caption }
title-requirement = Exigence

answer-limit-state = État limite `{ $name }`
answer-quoted = « { $title } »
answer-on-limit-state = { $topic } ({ $source }) : { $finding }
answer-on-analysis = { $source }{ $at } : { $finding }
answer-for-case = {" "}pour { $point }
answer-list = { $first } et { $last }
answer-clause-separator = {"\u00A0"};{" "}
answer-with-interval = { $estimate } (intervalle à 95 % : { $range })
answer-more-troubles = Il y a aussi des défaillances, des objectifs non atteints ou des résultats manquants pour { $names }.
answer-runs-failed = Des résultats manquent dans { $number } { $count ->
        [one] calcul
       *[other] calculs
    } : l’étude est incomplète.
answer-warnings = Ces résultats s’accompagnent d’avertissements.

answer-target = l’objectif { $target }
answer-any-target = l’objectif
answer-is-met = est atteint
answer-is-undecided = reste indécis
answer-is-missed = n’est pas atteint
answer-unknown = inconnue
answer-about-odds = de { $pf }, soit environ 1 sur { $odds }
answer-bare-pf = de { $pf }
answer-less-than = inférieure à { $pf }
answer-less-than-odds = inférieure à { $pf }, soit moins de 1 sur { $odds }
answer-more-than = supérieure à { $pf }
answer-with-doubt = { $estimate }, mais les contrôles de la méthode admettent toute valeur de { $range }
answer-pf = la probabilité de défaillance{ $at } est { $chance }.
answer-verdict = { $target } { $verdict }{ $at } ; la probabilité de défaillance est { $chance }.
answer-no-result = il n’y a pas de résultat.
answer-some-without-result = Il n’y a pas de résultat dans { $number } cas sur { $total }.
answer-others-in-doubt = Les contrôles de la méthode mettent d’autres cas en doute.
answer-dissent = Une autre analyse ({ $source }) diffère : { $finding }
answer-driver = La variable { $variable } porte { $share } de ce risque.

answer-up-to = jusqu’à { $point }
answer-from = à partir de { $point }
answer-only-at = seulement à { $point }
answer-in-every-case = dans tous les cas { $reach }
answer-met-along = parmi les valeurs étudiées, { $target } est atteint { $reach }, où la probabilité de défaillance est { $chance }.
answer-met-along-all = parmi les valeurs étudiées, { $target } est atteint { $reach }, où la plus forte probabilité de défaillance est { $chance }.
answer-next = Il { $verdict }{ $at }, où la probabilité est { $chance }.
answer-missed-further = Il n’est pas atteint dans { $number } cas sur { $total }.
answer-in-all = dans chacun des { $total } cas étudiés, { $target } { $verdict }.
answer-in-some = { $verdict } dans { $number } cas
answer-tally = sur { $total } cas étudiés, { $target } { $parts }.
answer-worst-case = Au pire,{ $at }, la probabilité de défaillance est { $chance }.
answer-highest-pf = dans le pire des { $total } cas,{ $at }, la probabilité de défaillance est { $chance }.

answer-at-least = au moins { $value }
answer-at-most = au plus { $value }
answer-to-meet = pour atteindre { $target }
answer-to-hold = pour éviter la défaillance avec les variables à leur moyenne
answer-must-be = { $aim }, { $parameter } doit valoir { $requirement }.
answer-must-be-by-case = { $aim }, { $parameter } doit valoir { $strictest }, le plus sévère des { $total } cas, et { $mildest }, le moins sévère.
answer-no-limit = la recherche ne donne aucune limite pour { $parameter } : le critère peut être manqué sur toute la plage explorée, ou respecté sur toute cette plage.
answer-limit-on-either-side = la limite de { $parameter } est un minimum dans certains cas et un maximum dans d’autres.
answer-some-without-limit = La recherche ne donne pas de limite dans { $number } cas sur { $total }, où le critère peut être manqué sur toute la plage : une limite plus sévère peut y être nécessaire.
answer-other-targets = Les autres objectifs ne sont vérifiés qu’à la valeur exacte trouvée, et peuvent la borner de l’autre côté.
answer-several-crossings = Le critère est franchi plusieurs fois dans la plage explorée.
answer-limit-in-doubt = Ce résultat est douteux : à une valeur trouvée, les contrôles de la méthode admettent toute probabilité de défaillance de { $range }.

answer-at-the-means = Avec les variables à leur moyenne, { $clauses }.
answer-margin-holds = le critère { $topic } est vérifié{ $at }, avec une marge de { $margin }
answer-margin-fails = le critère { $topic } n’est pas vérifié{ $at }, avec une marge de { $margin }
answer-margin-always-holds = le critère { $topic } est vérifié dans chacun des { $total } cas étudiés
answer-margin-unknown = il manque un résultat pour le critère { $topic }
answer-margin-holds-along = le critère { $topic } est vérifié { $reach }, et ne l’est pas dans { $number } des { $total } cas étudiés
answer-margin-fails-in = le critère { $topic } n’est pas vérifié dans { $number } des { $total } cas étudiés
answer-margins-hold = les { $number } critères sont vérifiés
answer-margins-fail = les critères { $names } { $runs ->
        [one] ne sont pas vérifiés
       *[other] sont en défaut dans au moins un cas
    }
answer-margins-unsound = les critères { $names } sont en défaut ou sans résultat

answer-is = vaut { $value }
answer-ranges = va de { $from } à { $to }
answer-output = { $name } vaut en moyenne { $mean }, et neuf valeurs sur dix sont comprises entre { $low } et { $high }.
answer-output-std = { $name } vaut en moyenne { $mean }, avec un écart type de { $std }.
answer-output-mean = la moyenne de { $name } { $values }.
answer-output-elements = les éléments de { $name } ont des moyennes de { $range }.
answer-influence = { $variable } a le plus d’influence sur { $name }, avec { $share } de sa variance, interactions comprises.
answer-influence-tied = aucune variable ne se détache par son influence sur { $name } ; { $variables } portent { $shares } de sa variance, interactions comprises.

answer-fit = selon la loi ajustée ({ $law }), { $result }.
answer-best-fit = selon la meilleure des { $number } lois ajustées ({ $law }), { $result }.
answer-level = le niveau de période de retour { $period } est { $level }
answer-level-in-years = le niveau de période de retour { $period } ans est { $level }
answer-quantile = le quantile à { $share } est { $value }
answer-fit-at-edge = Les données ne fixent pas tous ses paramètres.
answer-fit-rejected = Un test d’ajustement rejette cette loi au seuil de 5 %.
answer-groups-differ = les groupes { $groups } diffèrent, selon un test au seuil de 5 %.
answer-groups-not-shown-to-differ = un test au seuil de 5 % ne montre pas que les groupes { $groups } diffèrent.

answer-breaks-in-year = { $breaks } casses en { $year }
answer-forecast = sans renouvellement, le modèle prévoit { $years }.
answer-backtest = Dans un test sur les casses survenues depuis { $date }{ $at }, les { $length } du linéaire classés en tête par le modèle en ont subi { $model }, contre { $past } pour un classement selon les casses passées et { $age } selon l’âge.
answer-window-enough = parmi les durées essayées, un historique de { $years } ans ou plus donne chaque paramètre du modèle de casses à { $error } près, neuf fois sur dix.
answer-window-never-enough = le plus long historique essayé, de { $years } ans, ne donne pas de façon sûre chaque paramètre du modèle de casses à { $error } près.
answer-window = Avec { $years } ans d’historique, l’erreur sur `{ $parameter }`, le moins sûr, ne dépasse pas { $error } neuf fois sur dix.
answer-window-useless = Avec { $years } ans d’historique, trop peu de simulations donnent une estimation.
answer-window-lost = Ce chiffre laisse de côté { $count } { $count ->
        [one] simulation
       *[other] simulations
    } sans estimation.
answer-clustering = le risque de première casse croît comme la longueur de la conduite à la puissance { $powers } ; une puissance de 1 signifie un risque proportionnel à la longueur.
