"""The curvature section: how far the inside of a blend's envelope lies off the straight line in
quality Q between the bubble and the dew point of one log density ratio.

That is w (1 - w) times a polynomial in 2w - 1, with w = ln((1 + aQ)/(1 + bQ)) over its value at
Q = 1. Here a + 1 and b + 1 are typical K of the lightest and the heaviest component, whose poles
in x = z/(1 - Q + QK) the logarithm moves away.

The first row has a, b, the scale of w, the size of a table and the count of powers. Two tables by
the log density ratio follow for each power: one with the lanes of a line, where the density is the
liquid's, and one of ln K.
"""

LIGHTEST, HEAVIEST, SCALE, TABLE_SIZE, POWERS = range(5)
