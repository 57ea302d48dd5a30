"""Ordinary uses of CoolProp's clients. Only the engine of `wrapped` knows of stdprops.

``python programs.py NAME...`` prints each program's results as JSON.
"""

import argparse
import json
import signal
import traceback
from contextlib import suppress
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np

HEAT_PUMP_FLUIDS = ("R134a", "R717", "R410A", "R407C", "R744", "Propane")
LIBRARY_BLENDS = ("R454B", "R513A")
LIBRARY_FLUIDS = ("Water", "Air", "Propane")


def heat_pump(fluid, engine=None, sweep=0):
    """1 MW of heat, from a dew point of 0 °C to a bubble point of 45 °C or a gas cooler.

    It is then solved again `sweep` times, with a colder source each time.
    """
    from tespy.components import Compressor, CycleCloser, SimpleHeatExchanger, Valve
    from tespy.connections import Connection
    from tespy.networks import Network

    closer, compressor, valve = CycleCloser("closer"), Compressor("compressor"), Valve("valve")
    evaporator, cooler = SimpleHeatExchanger("evaporator"), SimpleHeatExchanger("cooler")
    ring = [closer, evaporator, compressor, cooler, valve, closer]
    pipes = [Connection(ring[i], "out1", ring[i + 1], "in1", label=str(i)) for i in range(5)]
    network = Network(iterinfo=False)
    network.add_conns(*pipes)
    evaporator.set_attr(pr=0.98)
    compressor.set_attr(eta_s=0.8)
    cooler.set_attr(pr=0.98, Q=-1e6)
    _, suction, discharge, cooled, expanded = pipes
    suction.set_attr(fluid={fluid: 1}, T=278.15, td_dew=5)
    if engine:
        suction.set_attr(fluid_engines={fluid: engine})
    cooled.set_attr(**({"p": 1e7, "T": 308.15} if fluid == "R744" else {"T": 318.15, "x": 0}))
    for step in range(sweep + 1):
        suction.set_attr(T=278.15 - step)
        network.solve("design")
        network.assert_convergence()
    return {
        "COP": 1e6 / compressor.P.val_SI,
        "mass flow": suction.m.val_SI,
        "suction pressure": suction.p.val_SI,
        "suction enthalpy": suction.h.val_SI,
        "discharge pressure": discharge.p.val_SI,
        "discharge temperature": discharge.T.val_SI,
        "expanded temperature": expanded.T.val_SI,
    }


def water_heater(fluid, sweep):
    """1 MW of floor heating from ground water, with 3 K at the pinch of each heat exchanger.

    A blend's glide moves the pinches, so TESPy looks for them at every step. The model is solved
    with fixed temperatures first, and then `sweep` times with a colder source each time.
    """
    from tespy.components import Compressor, CycleCloser, Sink, Source, Valve
    from tespy.components import MovingBoundaryHeatExchanger as Exchanger
    from tespy.connections import Connection
    from tespy.networks import Network

    closer, compressor, valve = CycleCloser("closer"), Compressor("compressor"), Valve("valve")
    evaporator, condenser = Exchanger("evaporator"), Exchanger("condenser")
    pipes = (
        Connection(closer, "out1", evaporator, "in2"),
        suction := Connection(evaporator, "out2", compressor, "in1"),
        discharge := Connection(compressor, "out1", condenser, "in1"),
        condensed := Connection(condenser, "out1", valve, "in1"),
        Connection(valve, "out1", closer, "in1"),
        source := Connection(Source("source"), "out1", evaporator, "in1"),
        spent := Connection(evaporator, "out1", Sink("spent"), "in1"),
        returned := Connection(Source("return"), "out1", condenser, "in2"),
        supply := Connection(condenser, "out2", Sink("supply"), "in1"),
    )
    network = Network(iterinfo=False)
    network.add_conns(*pipes)
    evaporator.set_attr(pr1=1, pr2=0.98)
    compressor.set_attr(eta_s=0.8)
    condenser.set_attr(pr1=0.98, pr2=1, Q=-1e6)
    suction.set_attr(fluid={fluid: 1}, T=285.15, td_dew=5)
    condensed.set_attr(T=313.15, x=0)
    source.set_attr(fluid={"Water": 1}, T=290.15, p=2e5)
    spent.set_attr(T=287.15)
    returned.set_attr(fluid={"Water": 1}, T=303.15, p=2e5)
    supply.set_attr(T=308.15)
    network.solve("design")
    for pipe, exchanger in ((suction, evaporator), (condensed, condenser)):
        pipe.set_attr(T=None)
        exchanger.set_attr(td_pinch=3)
    for step in range(sweep):
        source.set_attr(T=290.15 - step / 2)
        spent.set_attr(T=287.15 - step / 2)
        network.solve("design")
        network.assert_convergence()
    return {
        "COP": 1e6 / compressor.P.val_SI,
        "suction pressure": suction.p.val_SI,
        "discharge pressure": discharge.p.val_SI,
    }


def power_plant(fluid):
    """10 MW of heat into a steam cycle, or into a closed gas turbine of air."""
    from tespy.components import Compressor, CycleCloser, Pump, SimpleHeatExchanger, Turbine
    from tespy.connections import Connection
    from tespy.networks import Network

    is_steam = fluid == "Water"
    closer, turbine = CycleCloser("closer"), Turbine("turbine")
    feeder = (Pump if is_steam else Compressor)("feeder")
    heater, cooler = SimpleHeatExchanger("heater"), SimpleHeatExchanger("cooler")
    ring = [closer, turbine, cooler, feeder, heater, closer]
    pipes = [Connection(ring[i], "out1", ring[i + 1], "in1", label=str(i)) for i in range(5)]
    network = Network(iterinfo=False)
    network.add_conns(*pipes)
    turbine.set_attr(eta_s=0.9)
    feeder.set_attr(eta_s=0.85)
    cooler.set_attr(pr=1)
    heater.set_attr(pr=0.95, Q=1e7)
    hot, expanded, cooled, fed, _ = pipes
    hot.set_attr(
        fluid={fluid: 1}, **({"p": 1.2e7, "T": 823} if is_steam else {"p": 1e6, "T": 1300})
    )
    cooled.set_attr(**({"p": 8e3, "x": 0} if is_steam else {"p": 1e5, "T": 300}))
    network.solve("design")
    network.assert_convergence()
    return {
        "power": -turbine.P.val_SI - feeder.P.val_SI,
        "mass flow": hot.m.val_SI,
        "expanded enthalpy": expanded.h.val_SI,
        "feed temperature": fed.T.val_SI,
    }


def wrapped(fluid):
    from stdprops.tespy import StdpropsWrapper

    return heat_pump(fluid, StdpropsWrapper)


def diagram(fluid, picture=None, kelvin_range=None):
    """Every isoline of fluprodia's default set, as rows of p, h, T and v."""
    from fluprodia import FluidPropertyDiagram

    chart = FluidPropertyDiagram(fluid)
    if kelvin_range:
        chart.set_isolines_subcritical(*kelvin_range)
    chart.calc_isolines()
    if picture:
        import matplotlib.pyplot as plt

        figure, axes = plt.subplots(figsize=(12, 8))
        chart.draw_isolines(figure, axes, "logph", 1e5, 5.5e5, 5e4, 1e7)
        figure.savefig(picture)
    kinds = ("quality", "temperature", "entropy", "volume", "pressure", "enthalpy")
    return {
        kind: [
            [line[key].tolist() for key in ("p", "h", "T", "vol")]
            for line in getattr(chart, kind)["isoline_data"].values()
        ]
        for kind in kinds
    }


def plot(fluid, picture=None):
    """CoolProp's own log p-h chart, and its compression cycle."""
    import CoolProp
    from CoolProp.Plots import PropertyPlot, SimpleCompressionCycle

    chart = PropertyPlot(f"HEOS::{fluid}", "PH", unit_system="EUR", tp_limits="ACHP")
    chart.calc_isolines(CoolProp.iQ, num=11)
    chart.calc_isolines(CoolProp.iT, iso_range=[-20, 120], num=8, points=100)
    chart.calc_isolines(CoolProp.iSmass, iso_range=[1.2, 2.0], num=5, points=100)
    cycle = SimpleCompressionCycle(f"HEOS::{fluid}", "PH", unit_system="EUR")
    cycle.simple_solve_dt(273.15, 318.15, 5, 3, 0.8, SI=True)
    if picture:
        cycle.steps = 20
        chart.draw()
        chart.draw_process(cycle.get_state_changes())
        chart.savefig(picture, dpi=130)
    kinds = {"quality": CoolProp.iQ, "temperature": CoolProp.iT, "entropy": CoolProp.iSmass}
    lines = {
        kind: [[line.y.tolist(), line.x.tolist()] for line in chart.isolines[key]]
        for kind, key in kinds.items()
    }
    return {"COP": cycle.COP_heating(), **lines}


def pyfluids(name):
    """Fifty cycles by PyFluids' processes, in its default units."""
    from pyfluids import Fluid, FluidsList, Input

    fluid, rows = Fluid(FluidsList[name]), []
    for evaporation in np.linspace(-30, 10, 50):
        dew = fluid.dew_point_at_temperature(evaporation)
        bubble = fluid.bubble_point_at_temperature(45)
        suction = dew.heating_to_temperature(evaporation + 5)
        discharge = suction.compression_to_pressure(bubble.pressure, 80)
        expanded = bubble.isenthalpic_expansion_to_pressure(dew.pressure)
        half = fluid.with_state(Input.pressure(dew.pressure), Input.quality(50))
        rows.append(
            {
                "pressure": dew.pressure,
                "enthalpy": dew.enthalpy,
                "density": suction.density,
                "cp": suction.specific_heat,
                "speed of sound": suction.sound_speed,
                "viscosity": bubble.dynamic_viscosity,
                "conductivity": bubble.conductivity,
                "discharge temperature": discharge.temperature + 273.15,
                "quality": expanded.quality,
                "entropy": half.entropy,
            }
        )
    return {key: [row[key] for row in rows] for key in rows[0]}


def every_fluid():
    """Each property of each of PyFluids' fluids, by both interfaces, as its own tests ask."""
    from CoolProp.CoolProp import PropsSI
    from pyfluids import Fluid, FluidsList, Input

    keys = "Z L p_critical T_critical D V H S T_freeze U P_max T_max P_min T_min M Prandtl Q A C I"
    answers = 0
    for name, p in product(FluidsList, (1e7, 1e8)):
        share = None if name.pure else 0.1 * name.fraction_min + 0.9 * name.fraction_max
        text = f"INCOMP::{name.coolprop_name}-{share or 100}%"
        text = text if name.coolprop_backend == "INCOMP" else name.coolprop_name
        with suppress(ValueError):
            if not text.endswith(".mix"):
                fluid = Fluid(name, share)
                t = 0.1 * fluid.min_temperature + 0.9 * fluid.max_temperature
                answers += len(fluid.with_state(Input.pressure(p), Input.temperature(t)).as_dict())
                for key in 2 * [*keys.split(), "p_triple", "T_triple"]:
                    with suppress(ValueError):
                        answers += bool(PropsSI(key, "P", p, "T", t + 273.15, text))
    return answers


PROGRAMS = {
    "pyfluids-every-fluid": partial(every_fluid),
    **{f"tespy-{fluid}": partial(heat_pump, fluid) for fluid in HEAT_PUMP_FLUIDS},
    **{f"wrapper-{fluid}": partial(wrapped, fluid) for fluid in HEAT_PUMP_FLUIDS},
    **{f"fluprodia-{fluid}": partial(diagram, fluid) for fluid in ("R134a", "R410A")},
    **{f"tespy-{fluid}": partial(power_plant, fluid) for fluid in ("Water", "Air")},
    **{f"fluprodia-{fluid}": partial(diagram, fluid) for fluid in LIBRARY_FLUIDS},
    **{f"tespy-{fluid}": partial(heat_pump, fluid) for fluid in LIBRARY_BLENDS},
    **{f"wrapper-{fluid}": partial(wrapped, fluid) for fluid in LIBRARY_BLENDS},
    **{f"fluprodia-{fluid}": partial(diagram, fluid) for fluid in LIBRARY_BLENDS},
    "tespy-R454B.mix": partial(heat_pump, "R454B.mix"),
    "tespy-R454B.mix-sweep": partial(heat_pump, "R454B.mix", sweep=20),
    "tespy-pinch": partial(water_heater, "R454B.mix", sweep=1),
    "tespy-R454B.mix-pinch": partial(water_heater, "R454B.mix", sweep=20),
    "fluprodia-R134a-subcritical": partial(diagram, "R134a", kelvin_range=(233.15, 393.15)),
    **{f"plots-{fluid}": partial(plot, fluid) for fluid in ("R134a", "R410A")},
    **{f"pyfluids-{name}": partial(pyfluids, name) for name in ("R134a", "Ammonia", "R410A")},
}


def share_in_properties(program):
    """Of the processor time, by sampling: how much is spent in or below a call of stdprops."""
    samples = []

    def sample(_, frame):
        modules = (each.f_globals.get("__name__", "") for each, _ in traceback.walk_stack(frame))
        samples.append(any(module.startswith("stdprops.") for module in modules))

    signal.signal(signal.SIGPROF, sample)
    signal.setitimer(signal.ITIMER_PROF, 1e-3, 1e-3)
    program()
    signal.setitimer(signal.ITIMER_PROF, 0)
    return sum(samples) / len(samples)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="+", metavar="NAME", help=", ".join(PROGRAMS))
    parser.add_argument("--pictures", type=Path, help="a folder for the charts")
    parser.add_argument("--share", action="store_true", help="give the share of time in stdprops")
    arguments = parser.parse_args()
    results = {}
    for name in arguments.names:
        program = PROGRAMS[name]
        if arguments.pictures and program.func in (diagram, plot):
            program = partial(program, arguments.pictures / f"{name}.png")
        results[name] = share_in_properties(program) if arguments.share else program()
    print(json.dumps(results))


if __name__ == "__main__":
    main()
