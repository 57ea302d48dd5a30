"""An ideal part: one row, blocks of (N, t) for N T^t, and blocks of Einstein's (a, b, w)."""

POWER_BLOCKS = 0
EINSTEIN_BLOCKS = 1
CONSTANT = 2
OVER_T = 3
BY_LOG_T = 4
LOG_OVER_T = 5  # of (1 + ln T)/T, from a heat capacity that goes as 1/T
