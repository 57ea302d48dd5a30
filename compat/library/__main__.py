"""Write the library's files. With --check, only list those that differ."""

import argparse
import json
import math
import sys
import tomllib
from pathlib import Path

from compat.library import fluids, mixtures
from compat.library.toml_text import toml_text
from stdprops._support.files import write_atomically

FOLDER = Path(__file__).resolve().parents[2] / "data" / "library"
_NOTICE = "# Written by `python -m compat.library`. Do not edit.\n"

# The files of the folder that the tool does not write.
OTHER_FILES = ["README.md", "check_values.csv", "pair_check_values.csv"]
OTHER_FILES += ["ammonia_water.toml", "coolprop_listings.json"]
OTHER_FILES += ["transport_audit.json", "viscosity_pairs.json"]
OTHER_FILES += [f"LICENSE-{name}" for name in ("CoolProp", "EntropyScaling.jl", "chemicals")]
# Another processor's exp and log move a derived number by less than this.
ROUNDING = 1e-12


def texts():
    """The text of every file, by its path in the folder."""
    files, index = {}, {}
    for name in fluids.names():
        fluid, path = fluids.definition(name), f"fluids/{fluids.file_stem(name)}.toml"
        files[path] = _NOTICE + toml_text(fluid)
        index[path] = [name, *fluid["aliases"], *(fluid["other_names"] or ()), fluid["cas"]]
    lines = (f" {json.dumps(path)}: {json.dumps(names)}" for path, names in index.items())
    return files | mixtures.texts() | {"names.json": "{\n" + ",\n".join(lines) + "\n}\n"}


def _is_same(stored, written):
    if isinstance(written, dict):
        is_alike = isinstance(stored, dict) and list(stored) == list(written)
        return is_alike and _is_same(list(stored.values()), list(written.values()))
    if isinstance(written, list):
        is_alike = isinstance(stored, list) and len(stored) == len(written)
        return is_alike and all(map(_is_same, stored, written))
    if isinstance(written, float) and isinstance(stored, float):
        return math.isclose(stored, written, rel_tol=ROUNDING)
    return stored == written


def differing(folder, written):
    """The files that are missing, stray, or other than `written` by more than rounding."""
    stored = {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}
    found = (stored - set(OTHER_FILES)) ^ set(written)
    for name in stored & set(written):
        parse = json.loads if name.endswith(".json") else tomllib.loads
        try:
            if not _is_same(parse((folder / name).read_text("utf-8")), parse(written[name])):
                found.add(name)
        except ValueError:
            found.add(name)
    return sorted(found)


def main():
    parser = argparse.ArgumentParser(prog="python -m compat.library", description=__doc__)
    parser.add_argument("--check", action="store_true")
    only_check, written = parser.parse_args().check, texts()
    for name in (names := differing(FOLDER, written)):
        print(name if name in written else f"{name} is stray")
        if name in written and not only_check:
            (FOLDER / name).parent.mkdir(parents=True, exist_ok=True)
            write_atomically(FOLDER / name, written[name])
    return int(only_check and bool(names))


if __name__ == "__main__":
    sys.exit(main())
