"""Boychuk (2017): viscosity and conductivity of R32, R125, R134a and their binaries."""

from stdprops.backends.boychuk.backend import BoychukBackend

__all__ = ["BOYCHUK", "BoychukBackend"]

BOYCHUK = BoychukBackend()
