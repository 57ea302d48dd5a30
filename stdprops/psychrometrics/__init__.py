"""Humid air by ASHRAE RP-1485: `HAPropsSI` and `humid_air`."""
