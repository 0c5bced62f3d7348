# La relecture d’un modèle.
