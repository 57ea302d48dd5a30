"""Brines and heat-transfer liquids, which have fits in T in place of an equation of state."""
