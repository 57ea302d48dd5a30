"""A split into two phases is two rows of ln(concentration), liquid then vapour. Its spare lanes."""

from stdprops.engine.layout import LANES, MAX_COMPONENTS

LOG_T = MAX_COMPONENTS
VAPOUR_FRACTION = LANES + MAX_COMPONENTS
SPLIT_SIZE = 2 * LANES
