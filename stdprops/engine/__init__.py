"""Compiled numerics, one algorithm a file. They know arrays and status codes, nothing else.

Only `codes`, `layout`, `kernels` and `prepare` are meant for import. Importing a module of kernels
compiles it, which only a build does.

Everything is molar and SI, on the equation's own reference state.
"""
