"""A residual part is one row with the counts of its kinds of block, then the blocks. A block holds
eight terms, as one row for each parameter.
"""

EXPONENTIAL_BLOCKS = 0
GAUSSIAN_BLOCKS = 1
GENERAL_BLOCKS = 2
CRITICAL_BLOCKS = 3
ASSOCIATING_BLOCKS = 4
RARER_BLOCKS = 5  # the last three kinds together
FADE_D = 6  # if those are all critical terms, their least C
FADE_T = 7  # and their least D
MOST_FAST_BLOCKS = 32  # of the first two kinds together; further terms go into general blocks
EXPONENTIAL_ROWS = 10  # N, t, d, l, and three (constant, slope) whose product is alpha delta^l
GAUSSIAN_ROWS = 14  # those, and two bells as (width, centre): delta, tau
GENERAL_ROWS = 11  # N, t, d, alpha, l, beta, m, and two bells
CRITICAL_ROWS = 8  # N, a, b, 1/(2 beta), A, B, C, D
ASSOCIATING_ROWS = 8  # N, t, d, eta, beta, gamma, epsilon, b
