"""What the dashboard and the command need of the core beyond its public names.

They import nothing else from inside it. None of this is promised to other programs.
"""

from . import limits
from .errors import unwarned
from .formulas import syntax
from .formulas.typesetting import tex
from .levels.search import levels_if_any
from .modes import envelope
from .modes.best_split import q0_squared_ceiling
from .modes.error_map import largest_errors
from .modes.held_beta import BEST, poschl_teller_at, q0_squared_at
from .modes.sampling import Differences, Samples, largest_envelope_error
from .modes.view import View, shows_something, suggested_view
from .potentials.base import QuasinormalPotential
from .potentials.black_holes import LAMBDA
from .potentials.bounce import GAMMA_B, MATCHING_Q0_SQUARED, Bounce
from .quasinormal.orders import Series
from .quasinormal.result import hertz_and_milliseconds
from .quasinormal.search import modes_where_possible
from .scattering.resonances import resolving
from .scattering.result import power_spectrum_factor
from .scattering.scatter import METHODS as SCATTERING_METHODS
from .scattering.scatter import scatter_where_possible
from .support import deadline
from .support.arrays import Array, ComplexArray, FloatArray
from .support.checks import Range
from .support.lazy import cached_property
from .support.tables import sure_count

__all__ = [
    "BEST",
    "GAMMA_B",
    "LAMBDA",
    "MATCHING_Q0_SQUARED",
    "SCATTERING_METHODS",
    "Array",
    "Bounce",
    "ComplexArray",
    "Differences",
    "FloatArray",
    "QuasinormalPotential",
    "Range",
    "Samples",
    "Series",
    "View",
    "cached_property",
    "deadline",
    "envelope",
    "hertz_and_milliseconds",
    "largest_envelope_error",
    "largest_errors",
    "levels_if_any",
    "limits",
    "modes_where_possible",
    "poschl_teller_at",
    "power_spectrum_factor",
    "q0_squared_at",
    "q0_squared_ceiling",
    "resolving",
    "scatter_where_possible",
    "shows_something",
    "suggested_view",
    "sure_count",
    "syntax",
    "tex",
    "unwarned",
]
