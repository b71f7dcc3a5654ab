"""What the dashboard and the command need of the core beyond its public names.

They import nothing else from inside it. None of this is promised to other programs. What a user's
script would want too belongs on a result instead.
"""

from . import limits
from .errors import unwarned
from .formulas import syntax
from .formulas.typesetting import tex
from .modes.best_split import q0_squared_ceiling
from .modes.held_beta import at_held_beta
from .modes.sampling import Differences, Samples
from .modes.view import shows_something, suggested_view
from .quasinormal.orders import Series
from .scattering.resonances import resolving
from .scattering.result import power_spectrum_factor
from .scattering.scatter import scatter_where_possible
from .support import deadline
from .support.checks import Range
from .support.digits import last_sure_place
from .support.lazy import cached_property

__all__ = [
    "Differences",
    "Range",
    "Samples",
    "Series",
    "at_held_beta",
    "cached_property",
    "deadline",
    "last_sure_place",
    "limits",
    "power_spectrum_factor",
    "q0_squared_ceiling",
    "resolving",
    "scatter_where_possible",
    "shows_something",
    "suggested_view",
    "syntax",
    "tex",
    "unwarned",
]
