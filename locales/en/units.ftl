# Units: reading them, and checking them through formulas.
