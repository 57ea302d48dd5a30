"""What `AbstractState` holds between calls. It begins with T, p, Q, then rho, h and s by mole and
by mass, the phase, and the molar densities of the liquid and the vapour.
"""

from stdprops.engine.layout.in_split import SPLIT_SIZE

INPUTS = 12
ENTHALPY = 14  # on the equation's own reference state
ENTROPY = 15
SPLIT = 16
WITHOUT_TABLES = SPLIT + SPLIT_SIZE  # a count of such solves
SIZE = WITHOUT_TABLES + 1
# So many solves of one composition take about as long as making its tables.
WORTH_TABLES = 500
