"""Where things lie in the flat arrays of doubles that kernels read: a module for each record."""

LANES = 8
MAX_COMPONENTS = 6
