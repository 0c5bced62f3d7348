# The command line.

## All commands

setting-language = BETALINE_LANGUAGE vaut `{ $setting }` ; il faut `en` ou `fr`
setting-simd = BETALINE_SIMD vaut `{ $setting }` ; il faut `scalar`, `avx2` ou `avx512`
threads-not-started = impossible de lancer les fils d’exécution : { $error }
    .hint = réduisez `--threads`
console-unwritable = impossible d’écrire sur la sortie standard : { $error }
console-errors = { $count } erreurs
file-written = écrit : { $path }

## check and run

check-valid = { $path } : valide
run-folder-unreadable = impossible de lire le dossier `{ $path }` : { $error }
run-no-scenario = il n’y a aucun scénario dans `{ $path }`
    .hint = un scénario est un fichier .toml avec au moins une section [analyses.NOM]
run-no-analysis = { $path } n’a aucune analyse à calculer
    .hint = ajoutez-en une, comme [analyses.main] avec method = "form"
run-same-report = { $other } et { $path } écriraient le même rapport
    .hint = renommez-en un, ou donnez-leur des dossiers `--out` différents
run-call-failed = un appel a échoué ; son dossier est { $path }
run-more-calls-failed = { $count } { $count ->
        [one] autre appel a échoué, et son dossier est
       *[other] autres appels ont échoué, et leurs dossiers sont
    } à côté de ceux-ci
run-targets-unmet = { $path } : résultats qui n’atteignent pas leur objectif, ou sont indécis : { $count }
warnings-denied = { $path } : il reste des avertissements de type { $codes }. Corrigez-en la cause, ou inscrivez le code dans `accept_warnings` après examen
warning-code-unknown = aucun avertissement n’a le code `{ $code }`
known-warning-codes = les codes sont { $names }
    .none = il n’y a aucun code
run-report-written = Rapport : { $path }
run-index-written = Index : { $path }
run-index-is-foreign = une page d’index de `{ $path }` ne vient pas de betaline, et reste telle quelle
run-verdicts = { $studies } { $studies ->
        [one] étude
       *[other] études
    } : { $met } { $met ->
        [one] objectif atteint
       *[other] objectifs atteints
    }, { $undecided } indécis, { $missed } { $missed ->
        [one] non atteint
       *[other] non atteints
    }
run-no-verdicts = { $studies } { $studies ->
        [one] étude
       *[other] études
    }, sans verdict sur un objectif
run-verdicts-and-failures = { $verdicts } ; { $count } sans résultat
search-none = il n’y a pas de `{ $name }` dans ce dossier ni dans ses sous-dossiers
    .hint = placez-vous dans le dossier du projet, ou donnez le chemin du scénario
search-several = plusieurs fichiers s’appellent `{ $name }` : { $paths }
    .hint = donnez le chemin de celui que vous voulez
run-watching = enregistrez un fichier pour relancer ; Ctrl-C arrête

## verify, diff and merge

verify-is-current = { $path } : à jour
verify-is-stale = { $path } : diffère d’un nouveau calcul
verify-other-version = une autre version a écrit ce rapport : { $writer }, et celle-ci est { $reader }. Un échantillonneur adaptatif peut varier dans son intervalle, et une version peut ajouter des résultats
verify-scenario-gone = le scénario de { $name } a disparu
verify-failed-reports = échec de la vérification : { $count } { $count ->
        [one] rapport sur { $total } diffère
       *[other] rapports sur { $total } diffèrent
    } d’un nouveau calcul
verify-failed-index = échec de la vérification : l’index diffère de celui d’un nouveau calcul
verify-failed-otherwise = échec de la vérification : aucun rapport ne diffère, mais un objectif, un avertissement ou un résultat manquant est signalé plus haut
verify-write-again = si ces changements sont voulus, réécrivez les rapports avec `betaline run` et enregistrez-les dans git
diff-unreadable = impossible de lire `{ $path }` : { $cause }
diff-name-results = indiquez un results.json écrit par `betaline run`
merge-usage = `merge` prend un fichier de scénario, puis ses fragments
    .hint = par exemple : betaline merge study.toml reports/study/shard-*.json
merge-write-shard = écrivez-le avec `betaline run --shard I/N`

## new and templates

new-name-one = betaline new EXEMPLE [DOSSIER] ; tie-rod est le plus court
new-unknown-example = il n’y a pas d’exemple `{ $name }`
known-examples = les exemples sont { $names }
    .none = il n’y a aucun exemple
new-file-exists = `{ $path }` existe déjà, avec un autre contenu
    .hint = indiquez un autre dossier, ou déplacez ce fichier
new-use-templates = indiquez ce dossier dans `templates`, sous [report], et supprimez les fichiers que vous ne modifiez pas

## Slurm

slurm-not-installed = il n’y a pas de programme `{ $program }`
    .hint = lancez ceci sur un nœud de connexion d’une grappe Slurm
slurm-no-script = impossible d’écrire le script de la tâche : { $cause }
    .hint = choisissez un autre `--out`
slurm-refused = sbatch a refusé la tâche : { $cause }
    .hint = donnez ce que la grappe demande, comme --sbatch=--account=NOM
slurm-odd-answer = sa réponse, "{ $answer }", n’est pas un numéro de tâche
slurm-silent = squeue ne répond pas : { $cause }
    .hint = réessayez plus tard
slurm-shard = le fragment { $index }
slurm-leave-files = ne modifiez pas les fichiers de l’étude tant que ses tâches attendent
slurm-lost = le fragment { $index } a été perdu ({ $state }) ; il est soumis à nouveau
slurm-given-up = le fragment { $index } sur { $total } a été perdu { $attempts } fois, la dernière dans l’état { $state }. { $lines }
    .hint = lisez { $log } ; les nœuds doivent voir betaline, l’étude et `--out` aux mêmes chemins
slurm-progress = fragments terminés : { $done } sur { $count } ; en cours : { $running } ; en attente : { $waiting }
slurm-not-cancelled = impossible d’annuler la tâche { $job } : { $cause }
