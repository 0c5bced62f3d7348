# Les unités : leur lecture, et leur contrôle dans les formules.
