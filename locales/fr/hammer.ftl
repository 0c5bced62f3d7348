# Coup de bélier.

hammer-usual-wave-speed = elle doit être de 100 à 1 600 m/s : environ 1 000 à 1 300 pour l’acier, la fonte ou le béton, et 200 à 500 pour les plastiques
hammer-wall-gives-speed = la paroi donne une célérité de { $speed } m/s à la ligne { $row }, hors de 100 à 1 600 m/s
    .hint = vérifiez `wall_thickness` et `allievi_k`, ou donnez plutôt `wave_speed`
hammer-wave-speed-set-twice = `wave_speed` et `wall_thickness` fixent tous deux la célérité
    .hint = n’en donnez qu’un
hammer-surge-is-computed = `surge_head` donne une surpression, alors que `wave_speed` ou `closure_time` demande de la calculer
    .hint = retirez `surge_head`, et donnez `closure_time` avec `wave_speed`
hammer-needs-wave-speed = un transitoire demande la célérité de ses ondes
    .hint = donnez `wave_speed`, ou `wall_thickness` avec `allievi_k`
hammer-key-needs-closure-time = `{ $key }` est sans effet sans `closure_time`
    .hint = donnez `closure_time`, en secondes, ou retirez cette clé
hammer-outlet-unused = `outlet_head` est sans effet quand le débit lui-même est imposé
    .hint = retirez-le, ou écrivez `closure = "valve"`
hammer-opening-is-a-share = une ouverture est une part de celle du régime permanent, de 1 jusqu’à 0
hammer-opening-starts-with-one = `opening` doit avoir au moins deux valeurs, dont la première est 1
    .hint = donnez des parts de l’ouverture initiale à pas de temps égaux, comme `[1, 0.2, 0]`
hammer-outlet-too-high = le niveau aval, { $outlet } m, n’est pas sous la charge qui arrive à la vanne, { $head } m
    .hint = la conduite ne peut pas y livrer ce débit : baissez le débit ou `outlet_head`, qui est par défaut la cote du dernier nœud ; ou écrivez `closure = "flow"`
hammer-undefined-at-centre = les données du transitoire sont indéfinies ou hors de portée quand les variables sont à leur centre
    .hint = vérifiez les longueurs, les débits, les diamètres et les célérités
hammer-too-many-steps = cette fermeture demande { $steps } pas, et un calcul est limité à { $most } : une onde traverse la conduite en { $crossing } s
    .hint = `closure_time` est en secondes ; une fermeture aussi lente ne donne presque pas de surpression, et une plus courte la borne
hammer-no-stable-grid = le frottement est trop fort pour résoudre le transitoire dans la limite de ses pas
    .hint = vérifiez le débit et les diamètres, ou raccourcissez `closure_time`
hammer-numbers-overflow = les nombres de son transitoire sont indéfinis ou hors de portée
hammer-no-head-at-valve = il manque { $shortfall } m à la charge qui arrive à sa vanne pour atteindre le niveau aval, et ce débit ne peut donc pas passer ; `closure = "flow"` n’y demande pas de charge
hammer-sample-too-long = une fermeture de { $time } s demande trop de pas sur la grille choisie au centre
hammer-friction-too-strong = son frottement est trop fort pour la grille choisie au centre
hammer-linear-envelope = Dans `{ $system }`, la surpression décroît linéairement de la vanne à la source. Cela ne vaut que si le débit s’arrête régulièrement en un aller-retour de l’onde : après une fermeture plus rapide, toute la surpression remonte la conduite. Donnez `closure_time` et une célérité pour résoudre le transitoire.
hammer-at-the-means = avec les variables à leur centre
hammer-at-the-design-point = au point de conception de `{ $name }`
hammer-column-separates = Dans `{ $system }`, { $state }, la pression passe sous celle de la vapeur à { $count } { $count ->
        [one] nœud
       *[other] nœuds
    } ({ $nodes }), de { $depth } m au plus. La colonne d’eau se romprait, ce qui n’est pas modélisé : les charges maximales qui suivent ne sont pas fiables. Fermez plus lentement, ou protégez la conduite.
hammer-unsettled = Les enveloppes de `{ $system }` ne sont pas stabilisées : sur { $cells } mailles, elles diffèrent de celles de grilles plus fines de { $percent } % de la surpression. Des impulsions très brèves en sont la cause habituelle ; un temps de fermeture non nul les lisse.
caption-transient-envelopes = Les charges maximales et minimales dans `{ $name }` à la fermeture de sa vanne{ $at }, et la plage admise par la conduite.
caption-head-at-valve = La charge à la vanne de `{ $name }`, pendant la fermeture et les quatre périodes qui suivent.
legend-greatest-head = charge maximale
legend-least-head = charge minimale
legend-head-at-valve = charge à la vanne
title-time-in-seconds = Temps (s)
title-cavitation-margin = Marge de cavitation (m)
