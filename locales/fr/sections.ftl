# The sections of a report. `$at` is `text-at-point`, or empty for a run that has no parameters.

## Titles that several sections share

title-chainage = Abscisse (km)
title-distance-from-the-axis = Distance à l’axe (m)
title-element = Élément
title-estimate = Estimation
title-for = Pour
title-formula = Formule
title-ground = Terrain (m)
title-interval = Intervalle à 95 %
title-law = Loi
title-length = Longueur (m)
title-log-likelihood = Log-vraisemblance
title-mean = Moyenne
title-met = Atteint
title-mode = Mode
title-model = Modèle
title-name = Nom
title-node = Nœud
title-note = Remarque
title-parameter = Paramètre
title-probability-of-failure = Probabilité de défaillance
title-quantity = Grandeur
title-rows = Lignes
title-state = État
title-std = Écart-type
title-survival = Survie
title-target = Objectif
title-value = Valeur
title-variable = Variable
title-velocity = Vitesse (m/s)
title-verdict = Verdict

## Methods

text-unknown-method = Cette version de betaline ne connaît pas la méthode `{ $name }` : elle peut ne montrer qu’une partie de ces résultats.
name-method-evaluate = Vérification aux moyennes
    .explanation = Chaque variable est fixée à sa moyenne ; aucune probabilité n’est calculée.
name-method-fosm = FOSM
    .explanation = La marge est linéarisée aux moyennes, et β est le rapport de sa moyenne à son écart-type. La forme des lois est ignorée : Pf = Φ(−β) n’est exact que pour une marge linéaire de variables normales.
name-method-form = FORM
    .explanation = La marge est linéarisée en son point de défaillance le plus probable, à β écarts-types du centre, et Pf = Φ(−β). C’est une approximation, sans intervalle.
name-method-monte_carlo = Monte Carlo
    .explanation = Pf est la part des tirages défaillants, avec un intervalle à 95 %.
name-method-auto = Choix automatique
    .explanation = Un essai et une recherche de tous les domaines de défaillance décident de l’échantillonnage. Pf a un intervalle à 95 %, et les appels comprennent la recherche.
name-method-sorm = SORM
    .explanation = FORM corrigée de la courbure de l’état limite en chaque point de conception, par la formule de Tvedt quand elle est définie. C’est une approximation, sans intervalle.
name-method-importance_sampling = Tirage d’importance
    .explanation = Les tirages entourent chaque domaine de défaillance trouvé, puis sont pondérés selon les vraies lois. Pf a un intervalle à 95 %.
name-method-subset = Simulation par sous-ensembles
    .explanation = La défaillance est atteinte par une suite de paliers moins rares, dont les probabilités se multiplient. L’intervalle à 95 % tient compte de la corrélation dans et entre les paliers.
name-method-sobol_indices = Indices de Sobol’
    .explanation = L’indice du premier ordre est la part de variance due à une variable seule ; l’indice total y ajoute ses interactions avec les autres.
name-method-mle = Maximum de vraisemblance
    .explanation = Chaque loi prend les paramètres qui rendent les données les plus vraisemblables, observations censurées comprises. Les intervalles viennent de la vraisemblance profilée.
name-method-rank_regression = Régression sur les rangs
    .explanation = Chaque loi est la droite qui suit au mieux les défaillances sur son papier de probabilité. La méthode ne donne pas d’intervalle.
name-method-break_model = Casses de conduites
    .explanation = Le modèle est ajusté par maximum de vraisemblance aux casses de la période d’observation, compte tenu des casses antérieures non enregistrées.
name-method-break_window_study = Durée de l’historique
    .explanation = Des historiques sont simulés à partir de paramètres connus, tronqués à chaque période, puis réajustés.
name-method-break_clustering = Casses en grappes
    .explanation = Les premières casses tombent au hasard le long de la conduite, et chacune en entraîne d’autres à proximité. Un tronçon court pâtit de ses voisins : le risque croît moins vite que la longueur.

## The study, and how to reproduce it

heading-the-study = L’étude
title-case = Cas
text-at-point = {" "}pour { $point }
text-no-value = aucune valeur
heading-reproducing-this-report = Reproduire ce rapport
text-written-by = Produit par { $engine }.
text-how-to-verify = Avec `verify` à la place de `run`, elle contrôle ce rapport au lieu de l’écrire.
caption-input-files = Fichiers d’entrée.

## The answer

cell-varies = variable
cell-worst-of = { $point } (le pire de { $count })
caption-pipe-breaks = Casses de conduites.
title-finding = Constat
title-limit-state = État limite
caption-where-the-targets-are-met = Domaines où les objectifs sont atteints.
caption-probabilities-of-failure = Probabilités de défaillance.
caption-margins = Marges, les variables étant à leur moyenne ; il y a défaillance si g ≤ 0.
title-standard-deviation = Écart-type
caption-sampled-quantities = Grandeurs échantillonnées.
cell-holds = tient
cell-fails = défaille
caption-margins-by = Marges aux moyennes (défaillance en gras) selon `{ $analysis }`.
caption-probabilities-by = Probabilités de défaillance selon `{ $analysis }`.
title-by-analysis = { $symbol } selon { $analysis }
heading-answer = Réponse
text-nothing-assessed = Aucun état limite n’est évalué ; les valeurs calculées suivent.
notice-in-analysis = Analyse `{ $analysis }`{ $at } : { $notice }
notice-repeated = { $notice } (De même dans { $count } { $count ->
        [one] autre
       *[other] autres
    } cas.)
notice-accepted = { $notice } (Accepté : `{ $code }`.)
title-accepted-warnings = Avertissements acceptés par l’auteur
notice-no-result = aucun résultat pour { $reason }

## Inputs

heading-inputs = Données
title-unit = Unité
title-description = Description
caption-parameters = Paramètres, avant tout balayage ou cas.
caption-variables = Variables aléatoires. Moyenne et dispersion sont données aux valeurs nominales des paramètres, après troncature éventuelle ; neuf valeurs sur dix sont entre les fractiles à 5 % et à 95 %.
title-given = Saisi
title-derived = Déduit
title-cov = CV
hover-mean-and-std = Moyenne { $mean }, écart-type { $std }
caption-densities = La loi de chaque variable, sans ses queues lointaines.
title-read-as = Lecture
title-kept-where = Filtre
title-left-out = Écartées
caption-data = Tables de données.
cell-in-the-scenario = dans le scénario
cell-rows-left-out = { $number } ({ $count ->
        [one] ligne
       *[other] lignes
    } { $rows })
caption-quantities = Grandeurs.
caption-limit-states = États limites.
title-margin-at-means = g aux moyennes
title-units-of-columns = Unités
cell-not-finite = non fini
title-fails-when = Défaillance si
caption-correlations = Corrélations.
title-between = Entre
title-measure = Mesure
heading-system = Système { $name } : { $kind }
cell-default = par défaut
title-input = Donnée
caption-system-inputs = Données de `{ $name }`.

## Limit states

relief-beta = β de `{ $name }`
title-mean-of-g = Moyenne de g
title-std-of-g = Écart-type de g
title-failures = Défaillances
title-sampler = Échantillonnage
title-pf-by-form = Pf par FORM
title-calls = Appels
caption-result-for = Résultat pour `{ $name }`.
text-doubt = Tenez compte d’une Pf pouvant aller de { $low } à { $high }.
text-not-checked = Sans contrôle{ $at } : { $reason }
text-check-agrees = Cela ne contredit pas le résultat.
text-check-contradicts = Cela contredit le résultat.
text-check = Contrôle{ $at } : { $method }, en { $calls } { $count ->
        [one] appel
       *[other] appels
    }, situe Pf entre { $low } et { $high }. { $finding }
text-runs-checked = Calculs de `{ $name }` contrôlés par une estimation indépendante : { $checked } sur { $runs }. Contredits : { $contradicted }.
caption-beta-by-method = β de `{ $name }` selon chaque méthode.
heading-comparison = Comparaison des méthodes
caption-design-point = La défaillance la plus probable de `{ $name }`{ $at }. α est positif pour une résistance et négatif pour une action. Un coefficient partiel compare la valeur de calcul à la valeur caractéristique (par défaut la moyenne).
title-design-value = Valeur de calcul
title-importance = Importance
title-partial-factor = Coefficient partiel
caption-design-points = Tous les points de conception trouvés.
title-sensitivity = dβ / d paramètre
caption-sensitivities = Variation de β pour une unité de plus de chaque paramètre.
legend-failure = défaillance
legend-equally-likely-points = points équiprobables
legend-centre = centre
legend-design-point = point de conception
title-normal-score = { $name }, variable normale réduite
text-no-estimate = Pas d’estimation{ $at } : { $reason }
text-chosen-sampler = Choix{ $at } : { $method }. { $reason }
text-no-form-to-compare = FORM n’a pas de résultat à comparer : { $reason }
caption-failure-region = Domaine de défaillance de `{ $name }`{ $at } dans le plan de ses deux variables principales ; les autres sont à leur valeur de calcul.
caption-levels = Paliers par lesquels `{ $name }` a été atteint{ $at }.
caption-importance = Part de chaque variable dans l’incertitude de `{ $name }`{ $at }.
caption-convergence = Convergence de l’estimation de `{ $name }`{ $at }.
caption-second-order = Au point de conception le plus proche. Courbure : { $curvatures }.
cell-undefined = indéfini
title-correlation-with = ρ avec { $mode }
caption-modes = Les modes qui comptent{ $at }, linéarisés un à un puis intégrés ensemble.
caption-ditlevsen = Les bornes de Ditlevsen sur Pf sont { $low } et { $high }.
title-threshold-of-g = Seuil de g
title-probability-below-it = Probabilité sous ce seuil
legend-estimate = estimation
text-no-element-fails = Aucun élément de `{ $name }` ne défaille ; tous figurent dans `{ $file }`.
caption-pf-along-main = Probabilité de défaillance de `{ $name }` le long de la conduite. Les valeurs trop faibles ne sont pas tracées.
caption-pf-by-element = Probabilité de défaillance de `{ $name }` par élément. Les valeurs trop faibles ne sont pas tracées.
caption-likeliest-places = Les lieux les plus probables de la défaillance `{ $name }`{ $at }.

## Sweeps, maps and searches

title-sought = Inconnue
title-criterion = Critère
caption-values-found = Valeurs pour lesquelles un état limite satisfait tout juste son critère.
cell-result-at = { $result } pour { $value }
caption-value-found = Valeur de `{ $parameter }` pour laquelle `{ $name }` satisfait tout juste son critère. Les résultats suivants sont donnés à cette valeur.
title-lower-end = Borne inférieure
title-upper-end = Borne supérieure
caption-found-against = Valeur trouvée de `{ $parameter }`, en fonction de `{ $axis }`.
caption-contours = Isovaleurs : { $relief }, selon `{ $x }` et `{ $y }`{ $at }.
caption-map-has-blanks = La carte est vide près d’un calcul qui n’a qu’une borne, ou aucun résultat.
caption-contour-outside = L’isovaleur « { $label } » est hors de la carte.
legend-target = objectif, { $target }
caption-verdict-key = En gras, objectif non atteint ; en italique, indécis.
caption-pf-against = Probabilité de défaillance de `{ $name }` en fonction de `{ $axis }`.
caption-bands-are-95-intervals = Les bandes sont des intervalles à 95 %.
caption-no-failure-is-a-bound = Un triangle creux marque un calcul sans défaillance : sa probabilité est en dessous.
caption-pf-by-case = Probabilité de défaillance de `{ $name }` dans chaque cas.
caption-value-by-case = `{ $name }` dans chaque cas.
legend-upper-bound = borne supérieure
caption-pf-of = Pf de `{ $name }`.
caption-each-pf-against = Probabilité de chaque défaillance en fonction de { $axis }. Les valeurs trop faibles ne sont pas tracées.
caption-each-pf = Pf de chaque état limite.
hover-pf-at = { $name } pour { $position } : Pf = { $pf }

## Values and statistics

caption-sobol-indices = Indices de Sobol’ de `{ $name }`{ $at }.
title-first-order = Premier ordre
title-total = Total
caption-variance-shares = Parts de la variance de `{ $name }`{ $at }.
caption-mean-in-band = Moyenne de `{ $name }`, dans une bande allant de son quantile à 5 % à celui à 95 %.
relief-mean = moyenne de `{ $name }`
caption-histogram = Histogramme de `{ $name }`.
title-median = Médiane
caption-statistics = Statistiques de `{ $name }`.
title-share-of-samples = Part des tirages (%)
caption-values = Valeurs aux moyennes. Une marge en gras est défaillante.
legend-limit = limite, g = 0
legend-failure-below = défaillance en dessous
caption-value-against = `{ $name }` en fonction de `{ $axis }`.
caption-vectors = Vecteurs{ $at }.

## Fitted laws

legend-band = Bande à 95 %
legend-data = données
title-probability-of-a-lower-value = Probabilité de non-dépassement
title-return-period = Période de retour
title-return-level = Niveau de retour
title-hazard = Taux de défaillance
caption-probability-paper = Papier de probabilité de `{ $law }`.
caption-return-levels = Niveaux de retour.
caption-fitted-survival = Survie selon les lois ajustées, face à l’estimateur de { $estimator }.
caption-fitted-hazard = Taux de défaillance parmi les survivants. La dernière défaillance observée est à { $last }.
cell-not-fixed-by-the-data = non fixé par les données
cell-no-limit = sans borne
cell-quantile = quantile à { $percent } %
cell-return-level = niveau de période { $period }
title-fit = Ajustement
caption-best-fits = Les meilleurs ajustements.
cell-yes = oui
cell-not-shown = non démontré
cell-overlap = se recouvrent
cell-apart = disjointes
title-groups = Groupes
title-statistic = Statistique
title-degrees = Degrés de liberté
title-p-value = Valeur p
title-groups-differ = Diffèrent à 5 %
title-joint-regions = Régions de confiance
caption-group-tests = Tests du rapport de vraisemblance sur la différence entre groupes.
text-no-fit = Pas d’estimation pour `{ $law }` : { $reason }.
text-units-exact = { $number } { $count ->
        [one] exacte
       *[other] exactes
    }
text-units-running = { $number } encore en service
text-units-in-interval = { $number } { $count ->
        [one] connue
       *[other] connues
    } par intervalle
text-units-entered-late = { $number } { $count ->
        [one] entrée
       *[other] entrées
    } tardivement
text-units = Observations : { $kinds }.
title-behind-the-best = Écart à la meilleure
title-k-s-distance = Distance de K-S
title-gap-to-the-positions = Écart aux fréquences
caption-laws = Les lois, la meilleure en tête. Un écart d’AIC inférieur à 2 ne départage pas ; une valeur p en gras rejette la loi.
title-standard-error = Erreur type
caption-estimates = Estimations.

## Pipe breaks

finding-backtest = Depuis { $date }, les 10 % du linéaire classés en tête ont subi { $model } des casses (selon les casses passées : { $past } ; selon l’âge : { $age })
heading-backtest = Validation rétrospective{ $at }
title-share-of-length = Part du linéaire
title-by-past-breaks-a-metre = Selon les casses passées par mètre
title-by-age = Selon l’âge
caption-backtest-shares = Part de ces casses sur les conduites classées en tête.
caption-backtest-curves = Casses trouvées en fonction du linéaire classé.
text-backtest = Ajusté sur l’historique antérieur à { $date }, le modèle attendait ensuite { $expected } casses ; il y en a eu { $observed }.
text-backtest-better = Sur les 10 % du linéaire classés en tête, le modèle fait mieux que les deux classements manuels.
text-backtest-no-better = Sur les 10 % du linéaire classés en tête, le modèle ne fait pas mieux qu’un classement manuel.
legend-model = modèle
legend-by-past-breaks = selon les casses passées
legend-by-age = selon l’âge
legend-at-random = au hasard
title-top-ranked-share-of-length = Part du linéaire classée en tête (%)
title-share-of-breaks-found = Part des casses trouvées (%)
finding-breaks-expected = { $breaks } casses sont attendues en { $year } (95 % : { $low } à { $high })
heading-forecast = Prévision{ $at }
caption-forecast = Casses par an sans renouvellement. L’intervalle couvre le hasard et l’erreur d’ajustement, mais ni la météo ni une erreur de modèle.
title-year = Année
title-expected = Attendues
caption-breaks-a-year = Casses par an.
legend-expected = attendu
title-breaks = Casses
caption-renewal-list = { $pipes ->
        [one] La première de
       *[other] Les premières des
    } { $number } { $pipes ->
        [one] conduite
       *[other] conduites
    } à renouveler, selon les casses attendues par mètre sur { $years } { $years ->
        [one] an
       *[other] ans
    }.
title-rank = Rang
title-pipe = Conduite
title-group = Groupe
title-laid = Pose
title-past-breaks = Casses passées
title-per-km = Par km
heading-fits = Ajustements
title-pipes = Conduites
caption-break-fits = Les ajustements.
caption-break-parameters = Paramètres ; les taux sont annuels, à covariables nulles. Le coefficient de ln(longueur) est l’exposant de la longueur.
caption-length-exponents = Exposant de la longueur dans le taux de première casse, par régression sur les classes fermées.
title-age = Âge (ans)
title-exponent = Exposant
caption-pipe-survival = Part des conduites encore sans casse, aux covariables moyennes de chaque groupe.
title-first-break-hazard = Premières casses par conduite et an
caption-first-break-hazard = Taux de première casse.
caption-joint-regions = Régions de confiance à 95 %, projetées sur `{ $x }` et `{ $y }`. Des régions peuvent être disjointes bien que leurs projections se recouvrent.
finding-length-exponent = le taux de première casse croît comme la longueur à la puissance { $exponent }
finding-least-sure-parameter = les estimations de { $parameter }, le paramètre le moins sûr, ont un écart type de { $error } de sa vraie valeur
finding-at-point = { $point } : { $finding }
caption-median-estimate = Estimation médiane de `{ $parameter }`, dans une bande qui contient 90 % des historiques.
caption-estimates-at = Estimations de `{ $parameter }` pour { $point }.
title-parameter-mean = { $parameter } moyenne
title-parameter-std = { $parameter } écart-type
title-parameter-median = { $parameter } médiane
title-no-maximum = Sans maximum
caption-window-estimates = Estimations sur les historiques dont l’ajustement a un maximum, et nombre des autres.
legend-true-value = valeur vraie
caption-clustering = Simulation (points) et calcul exact (lignes). La pente est l’exposant de la longueur.
title-simulated = Simulée
title-exact = Exacte
caption-segment-survival = Part des tronçons sans casse.
title-segment-length = Longueur du tronçon (m)
title-cumulative-hazard = −ln(survie)
cell-good = bon
cell-acceptable = acceptable
cell-poor = mauvais
text-network = La période compte { $breaks } { $break_count ->
        [one] casse
       *[other] casses
    } sur { $pipes } { $pipe_count ->
        [one] conduite
       *[other] conduites
    }, soit { $kilometres } km : { $rate } pour 100 km et par an, ce qui est { $grade }.
text-repeat-breaks = Après une casse, la probabilité d’une autre sur la même conduite dans l’année est de { $share }.
caption-break-rate-by-year = Taux de casse par année. Une suite d’années basses au début suggère que l’historique commence plus tard.
title-count = Nombre
title-first-rows-in-the-file = Premières lignes du fichier
caption-rows-left-out = Lignes écartées ; chacune compte sous le premier motif qui s’applique.
pipe-trait-length = longueur, m
caption-breaks-by-class = Casses par { $name }. Jusqu’à { $good } pour 100 km et par an, l’état est bon ; jusqu’à { $acceptable }, acceptable.
title-class = Classe
title-break-rate = Pour 100 km et par an
name-pipe-trait-material = matériau
name-pipe-trait-diameter = diamètre

## Buried pipes

title-marston-coefficient = Coefficient de Marston
title-rigid-load = Charge sur un tuyau rigide (kN/m)
title-flexible-load = Charge sur un tuyau flexible (kN/m)
title-prism-load = Poids du prisme (kN/m)
title-spangler-deflection = Déflexion de Spangler (mm)
title-ovalisation = Ovalisation (%)
caption-hand-method = Calcul manuel de `{ $name }`.
caption-deflections = Flèche de `{ $name }`. Les sols, joints et charges sont tracés{ $at }.
caption-deflection = Flèche de `{ $name }` sur ses sols.
title-span-moment = Moment (kN m)
caption-span-moment = Moment le long de `{ $name }`, positif quand la fibre inférieure est tendue.
title-largest-moment = Moment maximal (kN m)
title-margin = Marge
title-balanced-margin = Marge à effort normal nul
caption-bending = Flexion de `{ $name }`.
title-position = Position (m)
title-level-in-millimetres = Niveau (mm)
legend-manhole = regard
legend-joint = joint
legend-point-load = charge ponctuelle
legend-void = vide
caption-trench = La tranchée de `{ $name }`{ $at }, à l’échelle, sous { $cover } m de couverture. Le moment est tracé du côté tendu.
caption-ring-moment = Moment autour de `{ $name }`, positif quand l’intrados est tendu.
title-crown-moment = Moment à la clé (kN m/m)
title-springline-moment = Moment aux reins (kN m/m)
title-invert-moment = Moment au radier (kN m/m)
title-crown-thrust = Effort normal à la clé (kN/m)
title-springline-thrust = Effort normal aux reins (kN/m)
title-invert-thrust = Effort normal au radier (kN/m)
caption-wall-forces = Efforts dans la paroi de `{ $name }`.
title-angle-from-the-crown = Angle depuis la clé
title-ring-moment = Moment (kN m/m)
legend-native-soil = sol en place
legend-backfill = remblai
legend-surround = enrobage
legend-haunch = bourrage
legend-bedding = lit de pose
legend-pipe = conduite
legend-loaded-strip = bande chargée
legend-ring-moment = moment (kN m/m)
title-height-above-the-centre = Hauteur au-dessus du centre (m)

## Drip lines

title-variation = Variation
title-flow-ratio = Rapport de débit
title-uniformity = Uniformité
caption-indicators = Les indicateurs de `{ $name }`{ $at }, chacun avec sa limite en tirets.
title-time = Temps
title-indicator = Indicateur
legend-limit-reached = limite atteinte
cell-not-reached = non atteinte
title-service-life = Durée de service
caption-limits-reached = Instant où `{ $name }` atteint chaque limite{ $at }.
title-limit = Limite
caption-readings = Les mesures. En gras, après le premier franchissement de la limite.

## Terrain

hover-height-band = { $low } à { $high } m
legend-route-start = départ
legend-route-end = arrivée
hover-vertex = Sommet { $number }
legend-route = tracé
caption-terrain-map = Carte de `{ $name }`, éclairée du nord-ouest, avec des courbes de niveau tous les { $interval } m, et le tracé.
title-horizontal-chainage = Abscisse horizontale (m)
title-length-on-the-slope = Longueur selon la pente (m)
caption-terrain-profile = Profil de `{ $name }`{ $at }.

## Gravity mains

caption-long-profile = Profil en long de `{ $name }`. La pression en un nœud est la hauteur de la ligne piézométrique au-dessus du terrain.
caption-pressure-envelope = Enveloppe des pressions de `{ $name }` : la plage admise par la conduite, et l’effet d’une fermeture de la vanne aval.
hover-node-short = Nœud { $number } { $name } : il manque { $shortfall } m
legend-ground-and-pipe = terrain et conduite
title-level = Cote (m)
legend-static-level = niveau statique
legend-grade-line = ligne piézométrique
legend-under-the-required-pressure = sous la pression requise
legend-allowed-pressure = de la pression requise à la pression nominale
legend-surge-envelope = enveloppe du coup de bélier
legend-over-the-rating = au-delà de la pression nominale
legend-below-atmospheric = en dépression lors d’un coup de bélier
title-chainage-in-metres = Abscisse (m)
title-flow-in-litres = Débit (l/s)
title-economic-diameter = Ø économique (mm)
title-loss = Perte (m)
title-head = Charge (m)
title-pressure = Pression (m)
title-static-pressure = Statique (m)
title-surge = Bélier (m)
title-greatest-pressure = Maximale (m)
title-rating = Nominale (m)
caption-calculation-table = Tableau de calcul de `{ $name }`{ $at }. En gras : vitesse hors de { $slowest } à { $fastest } m/s, pression sous la valeur requise, ou pression nominale dépassée.

## Lined channels

caption-channel-section = Section de `{ $name }` à son plus fort débit, avec chaque niveau d’eau. Les deux échelles diffèrent.
legend-lining = revêtement
title-height-above-the-bed = Hauteur sur le fond (m)
title-manning = n de Manning
title-depth = Tirant d’eau (m)
title-wetted-area = Section mouillée (m²)
title-hydraulic-radius = Rayon hydraulique (m)
title-froude-number = Nombre de Froude
title-gravel-filter-needed = Filtre de gravier requis (m)
caption-uniform-flow = Écoulement uniforme dans `{ $name }`.
title-flow = Débit
title-bed-stress = Contrainte au fond (Pa)
title-bank-stress = Contrainte sur berge (Pa)
title-bed-deformation = Déformation du fond (m)
title-bank-deformation = Déformation des berges (m)
title-subsoil-velocity = Vitesse sur le sol support (m/s)
caption-channel-check = Vérification de `{ $name }` : chaque sollicitation face à sa limite. En gras, défaillance ; en italique, contrainte d’au plus { $factor } fois la résistance, admise avec déformation.
