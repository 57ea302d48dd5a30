"""A CoolProp program that needs the liquid's properties for a condenser's film coefficient."""

from CoolProp.CoolProp import PropsSI

for fluid in ("R134a", "R22"):
    density, viscosity = PropsSI(["D", "V"], "T", 313.15, "Q", 0, fluid)
    print(f"{fluid}: {1e6 * viscosity / density:.4f} mm2/s")
