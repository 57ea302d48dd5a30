"""Compiled numerics, one algorithm a file. They know arrays and status codes, nothing else.

Only `codes`, `layout`, `machine` and `cache` are meant for import. Importing any other module
compiles it, which `build` does when the cache holds no machine code.

Everything is molar and SI, on the equation's own reference state.
"""
