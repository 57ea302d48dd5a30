"""A batch tells a kernel where arrays are. Strides count elements."""

COUNT = 0
FIRST_ADDRESS = 1
FIRST_STRIDE = 2
SECOND_ADDRESS = 3
SECOND_STRIDE = 4
THIRD_ADDRESS = 5  # of humid air, or the concentration of a liquid; otherwise zero
THIRD_STRIDE = 6
VALUES_ADDRESS = 7
VALUES_STRIDE = 8  # from one output to the next
STATUS_ADDRESS = 9
DOUBTS = 10  # written by the kernel: the sum of `codes.doubt_flag` of the doubtful outputs
SIZE = 11
