"""A heat pump with vapour injection from a flash tank, beside the same one without."""

import math

from stdprops import state


def compressed(inlet, P, efficiency=0.7):
    ideal = state(inlet.fluid, P=P, S=inlet.S)
    return state(inlet.fluid, P=P, H=inlet.H + (ideal.H - inlet.H) / efficiency)


def heating_cops(fluid, evaporating, condensing):
    """With and without the flash tank, for a pure fluid. Temperatures are in K."""
    low, high = (state(fluid, T=T, Q=1).P for T in (evaporating, condensing))
    middle = math.sqrt(low * high)
    suction, liquid = state(fluid, P=low, superheat=5), state(fluid, P=high, subcooling=3)
    tank = state(fluid, P=middle, H=liquid.H)
    # Of each kilogram through the condenser, the tank's vapour is injected and its liquid boils.
    injected, first = tank.Qmass, compressed(suction, middle)
    mixed = state(fluid, P=middle, H=injected * tank.vapour.H + (1 - injected) * first.H)
    second, plain = compressed(mixed, high), compressed(suction, high)
    work = (1 - injected) * (first.H - suction.H) + second.H - mixed.H
    return (second.H - liquid.H) / work, (plain.H - liquid.H) / (plain.H - suction.H)


if __name__ == "__main__":
    print("COP {:.2f} with injection, {:.2f} without".format(*heating_cops("R290", 258.15, 328.15)))
