# The built-in systems and external programs. The space before : ; ? ! and % is a no-break space.

## The kinds of system

name-system-gravity_main = conduite gravitaire
name-system-lined_channel = canal revêtu
name-system-terrain = terrain
name-system-drip_line = rampe de goutteurs
name-system-break_records = historique de casses
name-system-pipe_section = section de conduite
name-system-pipe_span = tronçon de conduite
name-system-trench_load = charge en tranchée
name-system-command = programme externe

## Units

port-is-in-unit = `{ $key }` est en { $symbol }
port-is-in-metres = `{ $key }` est en mètres
port-is-in-metres-of-water = `{ $key }` est en mètres de colonne d’eau
port-is-in-degrees = `{ $key }` est en degrés
port-is-in-si-units = `{ $key }` est en unités SI
port-is-in-standard-deviations = `{ $key }` est un nombre d’écarts-types
port-is-a-strength = `{ $key }` est en Pa, et positif même en traction
port-is-a-number = `{ $key }` est un nombre sans dimension
port-is-a-ratio = `{ $key }` est un rapport
port-is-a-share = `{ $key }` est une fraction
port-is-a-time = `{ $key }` est un temps
port-is-a-flow = `{ $key }` est un débit

## The inputs of any system

port-has-value = `{ $key }` vaut { $value }
port-has-converted-value = `{ $key }` vaut { $value } ({ $converted })
port-amount = { $value } { $symbol }
port-pure-amount = { $value }
port-under-the-least = en dessous de { $least }, c’est sûrement une erreur : vérifiez sa valeur et son unité
port-over-the-greatest = au-dessus de { $greatest }, c’est sûrement une erreur : vérifiez sa valeur et son unité
port-unit-does-not-fit = `{ $key }` ne peut pas être { $found }
port-takes-unit = donnez `{ $key }` en { $symbol }, ou dans toute unité qui s’y convertit
port-takes-a-head = donnez pour `{ $key }` une longueur ou une pression, comme "30 m" ou "3 bar"
port-takes-an-angle = donnez pour `{ $key }` un angle, comme "30 deg" ; `atan` donne l’angle d’une pente
port-unit-has-no-match = `{ $key }` est en { $unit }, mais `{ $other }` n’a pas d’unité vers laquelle convertir
    .hint = donnez aussi son unité à `{ $other }`
port-is-missing = `{ $key }` est absent ou indéfini
port-breach-in-row = { $breach } à la ligne { $row }
port-breach-in-cell = { $breach } à la ligne { $row } ({ $cell })
port-breach-in-more-rows = { $breach }, et { $count } { $count ->
        [one] autre ligne est
       *[other] autres lignes sont
    } en cause
port-unit-and-remedy = { $unit } ; { $remedy }
port-fill-the-cell = remplissez la cellule vide, ou écartez la ligne avec `where`
port-must-be-finite = donnez une valeur finie
port-must-be-positive = il faut une valeur positive
port-cannot-be-negative = la valeur ne peut pas être négative
port-looks-like-millimetres = il semble s’agir de millimètres : divisez par 1000
port-is-empty = `{ $key }` est une liste vide
    .hint = donnez au moins une valeur
port-takes-one-value = `{ $key }` prend une seule valeur, et non { $count }
    .hint = choisissez un élément, comme dans `v[1]`, ou balayez un paramètre
port-lengths-differ = `{ $key }` a { $count } { $count ->
        [one] valeur
       *[other] valeurs
    }, mais `{ $other }` en a { $expected }
port-not-a-year = `{ $key }` vaut { $value } à la ligne { $row }, ce qui n’est pas une année
    .hint = donnez une colonne de dates, ou des années entières
port-sample-negative = le `{ $key }` de `{ $system }` est négatif (une loi log-normale ou tronquée le garde positif)
port-sample-not-positive = le `{ $key }` de `{ $system }` est nul ou négatif (une loi log-normale ou tronquée le garde positif)
system-undefined-because = dans `{ $system }`, { $cause }

## Gravity mains

main-usual-hazen-williams = les valeurs usuelles vont de 80 à 150
main-usual-viscosity = celle de l’eau vaut 1e-6
main-losses-in-percent = écrivez 0.15 pour 15 %
main-one-value-a-segment = donnez une valeur par tronçon, ou une seule pour tous
main-needs-one-friction-law = une conduite gravitaire demande `hazen_williams` ou `roughness`
    .hint = donnez l’un des deux, et un seul
main-loss-constant-unused = `loss_constant` est sans effet avec `roughness`
    .hint = retirez cette clé
main-viscosity-unused = `viscosity` est sans effet avec `hazen_williams`
    .hint = retirez cette clé
main-surge-set-twice = `surge_head` et `wall_thickness` fixent tous deux le coup de bélier
    .hint = n’en donnez qu’un
main-wave-speed-incomplete = la célérité de l’onde demande `wall_thickness` et `allievi_k`
    .hint = donnez les deux ; `allievi_k` vaut 0.5 pour l’acier et 1 pour la fonte grise
main-names-not-a-column = `names` doit être une colonne de données de { $count } { $count ->
        [one] ligne
       *[other] lignes
    }
    .hint = comme dans names = "profile.name"
main-flow-too-fast = `flow` donne une vitesse de { $velocity } m/s à la ligne { $row }
    .hint = `flow` est en m³/s ; divisez les litres par seconde par 1000, ou les m³/h par 3600
main-check-flow-and-diameter = vérifiez les valeurs et les unités de `flow` et de `diameter`
main-unusual-velocity = Dans `{ $system }`, la vitesse sort de la plage de { $slowest } à { $fastest } m/s dans { $outside } { $outside ->
        [one] tronçon
       *[other] tronçons
    } sur { $count } : { $segments }{ $unlisted ->
        [0] {"."}
       *[other] , ...
    }

## Lined channels

channel-slope-in-percent = écrivez 0.038 pour 3,8 %
channel-share-in-percent = écrivez 0.25 pour 25 %
channel-usual-density = la pierre pèse environ 2500
channel-usual-shields = les valeurs usuelles vont de 0.047 à 0.10
channel-angle-not-in-degrees = donnez l’angle avec l’horizontale, et non des radians ou un rapport
channel-looks-like-strickler = il semble s’agir du K de Strickler : n vaut 1 / K
channel-one-value-a-reach = donnez une valeur par bief, ou une seule pour tous
channel-needs-dimension = une section { $shape ->
        [rectangle] rectangulaire
        [triangle] triangulaire
        [parabola] parabolique
       *[trapezoid] trapézoïdale
    } demande `{ $key }`
    .hint = donnez { $needed }
channel-dimension-unused = Dans `{ $system }`, `{ $key }` est sans effet sur une section { $shape ->
        [rectangle] rectangulaire
        [triangle] triangulaire
        [parabola] parabolique
       *[trapezoid] trapézoïdale
    }.
channel-needs-one-roughness = un canal demande `manning` ou `d90`
    .hint = donnez l’un des deux, et un seul
channel-filter-needs-soil = l’épaisseur d’un filtre dépend de `soil_size`
    .hint = donnez aussi cette clé
channel-has-no-width = cette section n’a pas de largeur
    .hint = donnez une `bottom_width` ou une berge inclinée
channel-steep-bank = Dans `{ $system }`, la berge est plus raide que l’angle de frottement des pierres, et n’a donc aucune résistance. Adoucissez-la, ou faites-en un mur.
channel-bank-overhangs = le `bank_angle` dépasse 90 degrés
channel-no-normal-depth = la section du canal n’a pas de tirant d’eau normal pour ce débit

## Terrain

terrain-off-the-earth = cette valeur sort de la Terre
terrain-one-value-a-point = donnez une valeur par point du levé, ou une seule pour tous
terrain-give-both-coordinates = donnez les deux pour chaque sommet
terrain-two-elevations = les lignes { $first } et { $second } donnent au point ({ $x } ; { $y }) deux cotes, { $lower } et { $upper }
    .hint = corrigez ou retirez l’une d’elles
terrain-survey-has-no-area = les points du levé ne couvrent aucune surface
    .hint = donnez-en au moins trois qui ne soient pas alignés
terrain-vertex-outside = le sommet { $vertex } du tracé, en ({ $x } ; { $y }), est hors de la zone levée
terrain-leg-outside = le tracé après le sommet { $vertex }, en ({ $x } ; { $y }), est hors de la zone levée
terrain-survey-spans = le levé couvre x de { $west } à { $east } et y de { $south } à { $north } ; ramenez le tracé dans son contour, ou ajoutez des points
terrain-route-has-no-length = le tracé est de longueur nulle
    .hint = donnez au moins deux sommets distincts
terrain-route-in-degrees = le tracé entier mesure { $length } : ses coordonnées semblent être des degrés
    .hint = x et y sont des coordonnées projetées en mètres, UTM par exemple
terrain-too-many-stations = un vecteur est limité à 10 millions d’éléments
    .hint = prenez un `step` plus long

## Drip lines

drip-share-in-percent = écrivez 0.6 pour 60 %
drip-one-value-a-reading = donnez une valeur par mesure, ou une seule pour toutes
drip-time-does-not-rise = `time` ne croît pas à la ligne { $row }
    .hint = triez les mesures dans l’ordre du temps
drip-limit-not-reached = `{ $system }` n’atteint pas cette limite à sa dernière mesure

## Break records

records-rows-differ = `{ $key }` a { $count } { $count ->
        [one] ligne
       *[other] lignes
    }, mais `{ $other }` en a { $expected }
    .hint = prenez les deux dans la même table
records-window-reversed = la période finit avant de commencer
    .hint = écrivez [début, fin]
records-duplicate-pipes = { $count } des { $pipes } conduites { $count ->
        [one] est un doublon
       *[other] sont des doublons
    }, avec l’identifiant et la date de pose d’une autre : `{ $id }` figure aux lignes { $first } et { $second }
    .hint = gardez une ligne par conduite, en cumulant les longueurs de ses parties, ou prenez une colonne qui les distingue
records-no-break-in-window = { $count ->
        [0] il n’y a aucune casse
        [one] la seule casse est hors de la période
       *[other] aucune des { $count } casses n’est dans la période
    }
    .hint = les casses vont de { $first } à { $last } ; réglez la période sur les années de l’historique
records-no-break-in-service = { $count ->
        [one] la seule casse de la période ne tombe pas pendant le service de sa conduite
       *[other] aucune des { $count } casses de la période ne tombe pendant le service de sa conduite
    }
    .hint = vérifiez `laid` et `break_date`
records-unmatched = { $count ->
        [one] la seule casse de la période ne correspond à aucune conduite
       *[other] { $strays } des { $count } casses de la période ne { $strays ->
            [one] correspond
           *[other] correspondent
        } à aucune conduite
    }
records-ids-written-differently = { $unmatched } : la table des casses a `{ $stray }` là où celle des conduites a `{ $id }`
    .hint = exportez les deux colonnes en texte ; si les identifiants sont des nombres, `+ 0` après chaque colonne les compare comme tels
records-ids-unrelated = { $unmatched } : une casse a `{ $stray }`, et une conduite `{ $id }`
    .hint = vérifiez que `break_pipe` et `id` contiennent le même identifiant
records-mostly-unmatched = Dans `{ $system }`, la plupart des casses ne correspondent à aucune conduite ({ $strays }, par exemple `{ $id }`). Sauf filtrage voulu, vérifiez les identifiants.
records-rows-left-out = `{ $system }` écarte { $rows }.
records-separator = {"\u00a0"};{" "}
records-pipes-without-id = { $count } { $count ->
        [one] conduite
       *[other] conduites
    } sans identifiant
    .rows = conduites sans identifiant
records-pipes-without-date = { $count } { $count ->
        [one] conduite
       *[other] conduites
    } sans date
    .rows = conduites sans date
records-pipes-laid-later = { $count } { $count ->
        [one] conduite posée
       *[other] conduites posées
    } après la période
    .rows = conduites posées après la période
records-pipes-without-length = { $count } { $count ->
        [one] conduite
       *[other] conduites
    } sans longueur
    .rows = conduites sans longueur
records-pipes-removed-earlier = { $count } { $count ->
        [one] conduite déposée avant la période, ou avant sa pose
       *[other] conduites déposées avant la période, ou avant leur pose
    }
    .rows = conduites déposées avant la période, ou avant leur pose
records-breaks-outside-window = { $count } { $count ->
        [one] casse
       *[other] casses
    } hors de la période, ou sans date
    .rows = casses hors de la période, ou sans date
records-breaks-without-pipe = { $count } { $count ->
        [one] casse
       *[other] casses
    } sans conduite
    .rows = casses sans conduite
records-breaks-before-laying = { $count } { $count ->
        [one] casse non postérieure à la pose de sa conduite
       *[other] casses non postérieures à la pose de leur conduite
    }
    .rows = casses non postérieures à la pose de leur conduite
records-breaks-after-removal = { $count } { $count ->
        [one] casse postérieure à la dépose de sa conduite
       *[other] casses postérieures à la dépose de leur conduite
    }
    .rows = casses postérieures à la dépose de leur conduite
records-class-all = toutes
records-class-under = moins de { $high }
records-class-between = { $low } à { $high }
records-class-over = { $low } et plus
records-class-unknown = inconnu

## Buried pipes and their trench

pipe-looks-like-megapascals = il semble s’agir de MPa ou de GPa : écrivez 30e6 pour 30 MPa
pipe-looks-like-kilonewtons = il semble s’agir de kN/m³ : multipliez par 1000
pipe-needs-both-strengths = la marge demande aussi `{ $key }`
    .hint = donnez les deux résistances, en Pa
trench-too-narrow = la tranchée, large de { $width } m, est plus étroite que la conduite, dont le diamètre extérieur est de { $diameter } m
    .hint = `trench_width` doit valoir au moins `inner_diameter` plus deux fois `wall`
trench-sample-too-narrow = dans `{ $system }`, la tranchée est plus étroite que la conduite
trench-friction-as-angle = donnez la tangente de l’angle, et non l’angle
trench-usual-bedding = les valeurs usuelles vont de 0.083 à 0.110
trench-lacks-key = il manque à `{ $system }` la clé `{ $key }`
    .hint = une conduite a `inner_diameter` et `wall` ; sa déflexion demande aussi `pipe_modulus` et `reaction_modulus`

## The section of a buried pipe

ring-trench-too-wide = la tranchée, large de { $width } m, dépasse 19 fois le diamètre extérieur de la conduite, de { $diameter } m
    .hint = le modèle s’arrête à 10 diamètres de l’axe ; rétrécissez la tranchée
ring-load-too-wide = la charge, large de { $width } m, déborde du modèle
    .hint = le modèle est large de 20 diamètres ; donnez une charge plus large par `surface_pressure`
ring-wall-out-of-proportion = une paroi de { $wall } m est hors de proportion avec un diamètre de { $diameter } m
    .hint = donnez les deux en mètres
ring-poisson-out-of-range = `{ $key }` vaut { $ratio }
    .hint = le coefficient de Poisson doit aller de 0 à 0.499
ring-singular = la rigidité est singulière aux arrondis près : les modules ou les dimensions sont trop éloignés les uns des autres
ring-void-haunch = Dans `{ $system }`, `haunch_modulus` est inférieur à 1000 Pa, ce qui est un vide. Les modules sont en Pa : écrivez 5e6 pour 5 MPa.

## The span of a buried pipe

span-looks-like-meganewtons = il semble s’agir de MN/m³ : écrivez 50e6 pour 50 MN/m³
span-zones-differ = `subgrade_modulus` a { $zones } { $zones ->
        [one] zone
       *[other] zones
    }, mais `soil_changes` a { $changes } { $changes ->
        [one] position
       *[other] positions
    }
    .hint = donnez une position entre chaque zone et la suivante
span-one-position-a-load = donnez une position par charge
span-change-is-off = un changement de sol à { $position } m est hors de la portée de { $span } m
    .hint = les positions sont en mètres depuis le premier regard
span-load-is-off = une charge à { $position } m est hors de la portée de { $span } m
    .hint = les positions sont en mètres depuis le premier regard
span-changes-out-of-order = le changement de sol numéro { $change } se trouve avant celui qui le précède dans la liste
    .hint = donnez les zones dans l’ordre, depuis le premier regard
span-loose-hinge = le tronçon est un mécanisme : la rotule à { $position } m relie deux tuyaux qui sont tous deux au-dessus d’un vide
    .hint = raccourcissez le vide, allongez les tuyaux, ou donnez une `joint_stiffness`
span-too-many-elements = le tronçon demande plus de 100 000 éléments : son sol est trop raide, ou ses tuyaux sont trop nombreux
    .hint = vérifiez les unités
span-singular = le tronçon est un mécanisme : ses équations sont singulières
    .hint = vérifiez les unités
span-numbers-overflow = les nombres dépassent la capacité de calcul
span-joint-stiffness-unused = Dans `{ $system }`, `joint_stiffness` est sans effet sans `element_length`.
span-large-deflection = `{ $system }` fléchit de { $sag } m, bien au-delà de ce que décrit une poutre linéaire. C’est presque un mécanisme, ou une unité est fausse.

## External programs, as a scenario gives them

command-file-limit = un fichier est limité à 1 Go
command-template-limit = un gabarit est limité à 256 Mo
command-file-name-taken = le dossier de l’appel a déjà un `{ $name }`
    .hint = renommez ce fichier
command-path-outside-folder = `{ $path }` n’est pas dans le dossier de l’appel
    .hint = donnez un simple nom, sans `..`
command-template-syntax = { $file }:{ $line } : { $cause }
    .hint = les gabarits suivent la syntaxe de Jinja, comme dans {"{{"} load {"}}"}
command-template-unknown-input = { $file }:{ $line } : il n’y a pas d’entrée `{ $name }`
known-command-inputs = les entrées sont { $names }
    .none = il n’y a aucune entrée
command-needs-an-output = un programme doit avoir une sortie
    .hint = nommez-en une, comme dans outputs = ["sag"]
command-output-name-unfit = `{ $name }` ne peut pas servir de nom dans une formule
    .hint = utilisez des lettres, des chiffres et `_`
command-pattern-has-no-group = ce motif n’a pas de groupe
    .hint = mettez la partie du nombre entre parenthèses, comme dans 'sag\s+(\S+)'
command-pattern-invalid = ce motif n’est pas valide : { $cause }
    .hint = écrivez-le entre apostrophes, avec `\` devant une parenthèse littérale
command-input-not-finite = `{ $name }` n’est pas un nombre fini
    .hint = vérifiez sa formule et ses données
command-input-needs-unit = `{ $name }` est en { $unit }, et l’unité qu’attend le programme n’est pas donnée
    .hint = indiquez-la, comme dans { $name } = {"{"} formula = "...", unit = "{ $unit }" {"}"}
command-not-loaded = le programme de `{ $system }` n’a pas été chargé
command-no-such-program = il n’y a pas de programme `{ $program }`
command-has-no-shell = il n’y a pas d’interpréteur de commandes : faites du programme et de chaque argument un élément de la liste
command-install-it = installez-le, ou donnez son chemin, comme dans "./solver" ; le fichier doit avoir le droit d’exécution
command-cannot-make-folder = impossible de créer le dossier de ses appels : { $cause }
    .hint = choisissez-en un autre avec `--cache`

## Calls of an external program

command-not-run-here = les programmes externes ne sont pas lancés ici
command-sample-not-finite = l’entrée `{ $name }` de `{ $system }` n’est pas un nombre fini
command-has-no-folder = le programme de `{ $system }` n’a pas de dossier où s’exécuter : { $cause }
command-failed-silently = { $failure } (son dossier est conservé dans le cache sous `{ $folder }`)
command-failed-after-printing = { $failure }, après avoir affiché `{ $printed }` (son dossier est conservé dans le cache sous `{ $folder }`)
command-files-not-written = le programme de `{ $system }` n’a pas pu recevoir ses fichiers : { $cause }
command-template-not-filled = le programme de `{ $system }` n’a pas pu recevoir `{ $file }` : { $cause }
command-not-started = le programme de `{ $system }` n’a pas pu être lancé : { $cause }
command-timed-out = le programme de `{ $system }` a dépassé son délai de { $seconds } s
command-exit-code = le programme de `{ $system }` s’est terminé avec le code { $code }
command-ended-by-signal = le programme de `{ $system }` a été interrompu par un { $signal }
command-wrote-no-file = le programme de `{ $system }` n’a pas écrit `{ $file }`
command-wrote-no-json = le programme de `{ $system }` a écrit `{ $file }`, qui n’est pas du JSON : { $cause }
command-wrote-no-output = le programme de `{ $system }` n’a pas écrit `{ $name }` dans `{ $file }`
command-wrote-no-match = le programme de `{ $system }` n’a rien écrit dans `{ $file }` qui corresponde au motif de `{ $name }`
command-wrote-other-size = le programme de `{ $system }` a écrit { $count } { $count ->
        [one] valeur
       *[other] valeurs
    } de `{ $name }`, ce qui n’est pas sa `size`
command-wrote-other-count = le programme de `{ $system }` a écrit { $count } { $count ->
        [one] valeur
       *[other] valeurs
    } de `{ $name }` ; resserrez son motif, ou fixez son `match` ou sa `size`
command-wrote-no-number = le programme de `{ $system }` a écrit "{ $text }" pour `{ $name }`, ce qui n’est pas un nombre fini

## The units of fits

fit-period-has-unit = une période de retour compte des observations, et ne peut donc pas être en { $unit }
    .hint = divisez-la par le temps entre deux observations : `T / 1[year]` pour des maxima annuels, ou donnez `per_year`
title-per-unit = { $title } (par { $unit })
