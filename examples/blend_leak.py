"""What is left of a blend after a slow leak of vapour from a vessel at rest."""

import numpy as np

from stdprops import state


def after_leak(recipe, lost, T=293.15, density=500.0, steps=200):
    """The mass fractions left when the share `lost` of a charge of this `density` is gone."""
    masses = density * np.array(list(recipe.values()))  # in each cubic metre of the vessel
    for _ in range(steps):
        fractions = dict(zip(recipe, masses / masses.sum(), strict=True))
        vapour = state(fractions, basis="mass", T=T, D=masses.sum()).vapour.mass_fractions
        masses -= density * lost / steps * np.array([vapour[name] for name in recipe])
    return dict(zip(recipe, masses / masses.sum(), strict=True))


if __name__ == "__main__":
    left = after_leak({"R744": 0.03, "R32": 0.215, "R1234yf": 0.755}, lost=0.3)
    print("R455A after losing 30 %:", ", ".join(f"{name} {x:.1%}" for name, x in left.items()))
