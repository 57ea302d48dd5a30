"""The initial guesses are one row of scales, six rows that build powers, and two patches for each
cell. A patch has a row for each power along, and a lane for each power away.
"""

from stdprops.engine.layout import LANES

GAIN_BELOW = 0
GAIN_ABOVE = 1
AWAY_HALF = 2
AWAY_GAIN = 3  # two: dense side, light side
RIDGE = 5  # the value of s, h or u that parts the two sides above the envelope
RIDGE_SLOPE = 6.0  # and the reduced dp/dT of the line that does so for T and p
HEADER = 7
ALONG_HALF = 2.0  # cells widen with r, the root of the depth, as they go by r/(r + this)
CELLS_ABOVE = 5
CELLS_BELOW = 14
CELLS_AWAY = 8
PATCH_SIZE = LANES * LANES
