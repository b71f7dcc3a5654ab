"""The sizes of rounding in doubles. A tolerance that stands for rounding is built from these."""

import sys

#: The gap between 1 and the next double: what one operation may lose, twice over.
EPSILON = sys.float_info.epsilon
#: The relative error of a value that took a few dozen operations, such as V or a panel's integral.
ROUNDING = 2e-15
#: The smallest normal double. Added to a size, it keeps a logarithm or a quotient finite.
TINY = sys.float_info.min
