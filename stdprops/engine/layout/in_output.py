"""One output of a plan. They follow its header."""

CODE = 0
SCALE = 1
PHASE = 2  # NOT_IMPOSED for the whole, or one side of a split
MASS_POWER = 3  # of the molar mass in the scale, for a phase that has its own
ARGUMENTS = 4  # of, by and at constant, then by and at constant again; or indices
SIZE = 9
