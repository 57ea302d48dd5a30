"""Fluids as data: definition files, names and compositions, and the arrays that kernels read."""
