"""The air side and the brine side of a heat pump, as programs for CoolProp. Prints JSON."""

import json

import CoolProp
from CoolProp import CoolProp as CP
from CoolProp.HumidAirProp import HAPropsSI, cair_sat

P = 101325.0


def wet_coil(rows=40):
    """Air crosses a wet surface that chilled water cools, by Threlkeld's enthalpy potential."""
    air, water, transfer, wall = 2.0, 2.5, 3.0 / rows, 2.4e4 / rows
    h, W = (HAPropsSI(key, "T", 303.15, "B", 295.15, "P", P) for key in "HW")
    T_water, condensate = 280.15, 0.0
    for _ in range(rows):
        surface = T_water + 3.0
        for _ in range(8):
            excess = transfer * (h - HAPropsSI("H", "T", surface, "R", 1.0, "P", P))
            excess -= wall * (surface - T_water)
            surface += excess / (wall + transfer * 1e3 * cair_sat(surface))
        heat = wall * (surface - T_water)
        drops = transfer * max(W - HAPropsSI("W", "T", surface, "R", 1.0, "P", P), 0.0)
        h, W, condensate = h - heat / air, W - drops / air, condensate + drops
        T_water += heat / (water * CP.PropsSI("C", "T", T_water, "P", 3e5, "Water"))
    leaving = {key: HAPropsSI(key, "H", h, "W", W, "P", P) for key in ("T", "B", "D", "R", "V")}
    return {**leaving, "condensate": condensate, "water": T_water}


def glycol_loop():
    """A pump drives 30 % glycol through a borehole and an evaporator, in TESPy."""
    from tespy.components import CycleCloser, Pump, SimpleHeatExchanger
    from tespy.connections import Connection
    from tespy.networks import Network

    closer, pump = CycleCloser("closer"), Pump("pump")
    ground, evaporator = SimpleHeatExchanger("ground"), SimpleHeatExchanger("evaporator")
    ring = [closer, pump, ground, evaporator, closer]
    pipes = [Connection(ring[i], "out1", ring[i + 1], "in1", label=str(i)) for i in range(4)]
    network = Network(iterinfo=False)
    network.add_conns(*pipes)
    pump.set_attr(eta_s=0.6)
    ground.set_attr(L=300, D=0.035, ks=1e-5)
    evaporator.set_attr(pr=0.9, Q=-8e3)
    pipes[0].set_attr(fluid={"INCOMP::MEG[0.3]|mass": 1}, T=270.15, p=2e5)
    pipes[2].set_attr(T=273.15)
    network.solve("design")
    network.assert_convergence()
    return {"flow": pipes[0].m.val_SI, "pump": pump.P.val_SI, "head": pipes[1].p.val_SI}


def two_backends():
    """The evaporator has tables and the compressor the equation, and they pass h and s."""
    table, exact = (CP.AbstractState(name, "Ammonia") for name in ("BICUBIC&HEOS", "HEOS"))
    exact.update(CP.QT_INPUTS, 0.0, 308.15)
    high, liquid = exact.p(), exact.hmass()
    table.update(CP.PT_INPUTS, 2.9e5, 270.15)
    exact.update(CP.PSmass_INPUTS, high, table.smass())
    work = (exact.hmass() - table.hmass()) / 0.75
    return {"work": work, "COP": (table.hmass() - liquid) / work}


def at_start():
    facts = ("CAS", "aliases", "formula", "REFPROP_name", "pure", "BibTeX-EOS")
    return {
        "fluids": sorted(CP.FluidsList()),
        "package": sorted(CoolProp.__fluids__),
        "solutions": sorted(CP.get_global_param_string("incompressible_list_solution").split(",")),
        "aliases": CP.get_aliases("Water"),
        "paper": CP.get_BibTeXKey("R134a", "EOS"),
        "facts": [CP.get_fluid_param_string("Ammonia", each) for each in facts],
    }


def loading_takes_memory():
    """In bytes. CoolProp's fluids take some 50 MB, unless they have been loaded already."""
    from stdprops.backends.coolprop import real_coolprop

    def resident():
        with open("/proc/self/statm") as file:
            return 4096 * int(file.read().split()[1])

    before = resident()
    real_coolprop().PropsSI("Tcrit", "Water")
    return resident() - before


if __name__ == "__main__":
    programs = (at_start, wet_coil, glycol_loop, two_backends, loading_takes_memory)
    print(json.dumps({each.__name__: each() for each in programs}))
