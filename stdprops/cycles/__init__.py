"""The vapour-compression cycle: its conditions, its solver and its results as named points."""
