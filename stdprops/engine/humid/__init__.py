"""Humid air by ASHRAE RP-1485: Herrmann, Kretzschmar and Gatley, HVAC&R Res. 15 (2009) 961."""
