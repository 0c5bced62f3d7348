# Les phrases qui ouvrent un rapport.
