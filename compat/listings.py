"""Record what the installed CoolProp says of its fluids: ``python -m compat.listings``."""

import json
from contextlib import suppress

from CoolProp import CoolProp

from stdprops._support.datafiles import DATA
from stdprops._support.files import write_atomically

PATH = DATA / "library" / "coolprop_listings.json"
LISTS = ("fluids_list", "incompressible_list_pure", "incompressible_list_solution")
LISTS += ("predefined_mixtures",)
PAPERS = ("EOS", "CP0", "VISCOSITY", "CONDUCTIVITY", "ECS_LENNARD_JONES", "SURFACE_TENSION")
FACTS = ("REFPROP_name", "pure", "INCHI", "INCHIKEY", "SMILES", "CHEMSPIDER_ID", "aliases_bar")
FACTS += tuple(f"BibTeX-{each}" for each in (*PAPERS, "MELTING_LINE"))


def recorded():
    lists = {name: CoolProp.get_global_param_string(name) for name in LISTS}
    fluids = {name: {} for name in sorted(lists["fluids_list"].split(","))}
    for name, facts in fluids.items():
        for parameter in FACTS:
            with suppress(ValueError, RuntimeError):
                facts[parameter] = CoolProp.get_fluid_param_string(name, parameter)
    version = CoolProp.get_global_param_string("version")
    return {"version": version, "lists": lists, "fluids": fluids}


if __name__ == "__main__":
    write_atomically(PATH, (json.dumps(recorded(), indent=0) + "\n").encode())
