"""What PyInstaller cannot see in the imports: data, machine code and modules imported by name."""

from PyInstaller.utils import hooks

from stdprops._support.datafiles import DATA

_plugin_metadata, _plugins = hooks.collect_entry_point("stdprops")

datas = [*hooks.collect_data_files("stdprops", excludes=["_data"]), (str(DATA), "stdprops/_data")]
datas += _plugin_metadata
binaries = hooks.collect_dynamic_libs("stdprops", search_patterns=["stdprops-*"])
hiddenimports = [
    *hooks.collect_submodules("stdprops", lambda name: not name.endswith("__main__")),
    *hooks.collect_submodules("CoolProp", lambda name: not name.startswith("CoolProp.tests")),
    *(f"matplotlib.backends.backend_{kind}" for kind in ("agg", "pdf", "svg")),
    *_plugins,
]
# We meet these only in a program that imports them itself.
excludedimports = ["dask", "llvmlite", "numba", "pandas", "pint_pandas", "scipy", "tespy", "xarray"]
# CoolProp's import is watched through its loader.
module_collection_mode = {"CoolProp": "py"}
