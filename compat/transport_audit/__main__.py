"""Write the audit's findings and the pairs' parameters into the library, and print a summary."""

import json
import warnings

from compat.library.__main__ import FOLDER
from compat.library.fluids import file_stem
from compat.transport_audit.findings import finding
from compat.transport_audit.pairs import fitted_pairs, table_deviations
from stdprops._support.files import write_atomically
from stdprops.fluids.published import published_library

PROPERTIES = ("viscosity", "conductivity", "surface_tension")


def main():
    warnings.simplefilter("ignore")
    library, findings = published_library(), {}
    for name in library.names():
        # Without a model there is the handbook's estimate, which always warns.
        modelled = [
            key for key in PROPERTIES if getattr(library.transport(library.find(name)), key)
        ]
        if own := {key: found for key in modelled if (found := finding(name, key))}:
            findings[f"fluids/{file_stem(name)}.toml"] = own
            print(name, *(f"\n  {key}: {each['words']}" for key, each in own.items()))
    lines = (f" {json.dumps(path)}: {json.dumps(own)}" for path, own in findings.items())
    write_atomically(FOLDER / "transport_audit.json", "{\n" + ",\n".join(lines) + "\n}\n")
    write_atomically(FOLDER / "viscosity_pairs.json", json.dumps(fitted_pairs()) + "\n")
    for (fluid, phase), found in table_deviations().items():
        print(f"{fluid:12}{phase:8}{min(found):+5.1f} to {max(found):+5.1f} %")


main()
