"""Brines and heat-transfer liquids, whose density does not depend on the pressure."""
