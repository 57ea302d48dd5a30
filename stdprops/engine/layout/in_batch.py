"""A batch tells `solve` where arrays are. Strides count elements."""

COUNT = 0
FIRST_ADDRESS = 1
FIRST_STRIDE = 2
SECOND_ADDRESS = 3
SECOND_STRIDE = 4
VALUES_ADDRESS = 5
VALUES_STRIDE = 6  # from one output to the next
STATUS_ADDRESS = 7
DOUBTS = 8  # written by the kernel: the sum of `codes.doubt_flag` of the doubtful outputs
