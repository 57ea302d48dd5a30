"""A transcritical CO2 booster with a flash-gas bypass, as in a supermarket."""

import numpy as np

from stdprops import state


def compressed(P_in, h_in, P_out, efficiency=0.65):
    """The enthalpy at the discharge."""
    ideal = state("R744", P=P_out, S=state("R744", P=P_in, H=h_in).S)
    return h_in + (ideal.H - h_in) / efficiency


def power(gas_cooler_P, outlet_T=308.15, chilled_W=100e3, frozen_W=30e3, receiver_P=38e5):
    """Of both compressors, in W. The cabinets evaporate at -8 and -32 degC."""
    medium, low = (state("R744", T=T, Q=1).P for T in (265.15, 241.15))
    receiver = state("R744", P=receiver_P, H=state("R744", P=gas_cooler_P, T=outlet_T).H)
    chilled, frozen = (state("R744", P=P, superheat=8).H for P in (medium, low))
    chilled_flow = chilled_W / (chilled - receiver.liquid.H)
    frozen_flow = frozen_W / (frozen - receiver.liquid.H)
    flow = (chilled_flow + frozen_flow) / (1 - receiver.Q)
    boosted = compressed(low, frozen, medium)
    bypass = flow * receiver.Q * receiver.vapour.H
    suction = (chilled_flow * chilled + frozen_flow * boosted + bypass) / flow
    high_stage = flow * (compressed(medium, suction, gas_cooler_P) - suction)
    return frozen_flow * (boosted - frozen) + high_stage


if __name__ == "__main__":
    pressures = np.arange(80e5, 120e5, 0.5e5)
    watts = power(pressures)
    print(
        f"The least power is {watts.min() / 1e3:.1f} kW, at {pressures[watts.argmin()] / 1e5} bar"
    )
