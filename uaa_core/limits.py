"""The validated range. Lengths are in units of the potential's width, 1/α for Pöschl–Teller."""

from .support.checks import Range

K = Range(0.01, 1000)
Y = Range(-50, 50)
BETA = Range(0, 100)
Q0_SQUARED = Range(0, 100)
SCALE = Range(1e-30, 1e30)  # α, γ_B or a mass: any, short of overflow in its square
PHASE = 1.01e5  # radians across the range of y; rounding costs about 1e-15 for each
GROWTH = 340.0  # e-folds of a mode; its square must still be a double
INITIAL_SIZE = Range(1e-40, 1e40)
ORDER = Range(1, 5)
SWEEPS = Range(0, 40)
TOLERANCE = Range(1e-10, 0.1)
QUASINORMAL_ORDER = Range(1, 6)
OVERTONE = Range(0, 7)
ELL = Range(0, 100)
