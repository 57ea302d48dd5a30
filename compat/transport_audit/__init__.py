"""The audit of every pure fluid's viscosity, conductivity and surface tension."""
