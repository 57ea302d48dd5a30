"""What three references say of a pure fluid's transport: REFPROP, Perry's handbook and the VDI's.

REFPROP's values are stored. The two handbooks' correlations come from the `chemicals` package.
"""

import numpy as np
from chemicals import dippr, interface, thermal_conductivity, viscosity

from compat.transport import rows_of

QUANTITIES = ("viscosity_liquid", "viscosity_gas", "conductivity_liquid", "conductivity_gas")
QUANTITIES += ("surface_tension",)


def _polynomial(T, *coefficients):
    return np.polynomial.polynomial.polyval(T, coefficients)


def _perry(table, equation, count):
    return table, [f"C{n + 1}" for n in range(count)], equation


_CORRELATIONS = {
    ("Perry", "viscosity_liquid"): _perry(viscosity.mu_data_Perrys_8E_2_313, dippr.EQ101, 5),
    ("Perry", "viscosity_gas"): _perry(viscosity.mu_data_Perrys_8E_2_312, dippr.EQ102, 4),
    ("Perry", "conductivity_liquid"): _perry(
        thermal_conductivity.k_data_Perrys_8E_2_315, dippr.EQ100, 5
    ),
    ("Perry", "conductivity_gas"): _perry(
        thermal_conductivity.k_data_Perrys_8E_2_314, dippr.EQ102, 4
    ),
    ("VDI", "viscosity_liquid"): (viscosity.mu_data_VDI_PPDS_7, "ABCDE", viscosity.PPDS9),
    ("VDI", "viscosity_gas"): (viscosity.mu_data_VDI_PPDS_8, "ABCDE", _polynomial),
    ("VDI", "conductivity_liquid"): (thermal_conductivity.k_data_VDI_PPDS_9, "ABCDE", _polynomial),
    ("VDI", "conductivity_gas"): (thermal_conductivity.k_data_VDI_PPDS_10, "ABCDE", _polynomial),
    ("VDI", "surface_tension"): (interface.sigma_data_VDI_PPDS_11, ["Tc", *"ABCDE"], dippr.EQ106),
}


def refprop_rows(name, quantity):
    return [r for r in rows_of("pure_saturated") if (r["fluid"], r["property"]) == (name, quantity)]


def handbook_value(handbook, quantity, cas, T):
    """NaN where it has none, or outside the range that it states."""
    if (handbook, quantity) not in _CORRELATIONS:
        return np.nan
    table, columns, equation = _CORRELATIONS[handbook, quantity]
    if cas not in table.index:
        return np.nan
    row = table.loc[cas]
    if not row.get("Tmin", 0.0) <= T <= row.get("Tmax", np.inf):
        return np.nan
    value = equation(T, *(float(row[column]) for column in columns))
    return value if isinstance(value, float) and value > 0 else np.nan
