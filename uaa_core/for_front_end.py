"""What the dashboard and the command need of the core beyond its public names.

They import nothing else from inside it. None of this is promised to other programs. What a user's
script would want too belongs on a result instead.
"""

from . import limits
from .approximation.split import paper_q0_squared
from .errors import unwarned
from .formulas import syntax
from .formulas.inline import inline, inline_name, inline_number
from .formulas.typesetting import tex
from .modes.best_split import q0_squared_ceiling
from .modes.held_beta import at_held_beta
from .modes.sampling import Differences, Samples
from .modes.view import shows_something, suggested_view
from .potentials.metric import pasted
from .potentials.sampled.rows import TableColumns, table_columns, table_text
from .quasinormal.eikonal import eikonal_frequencies
from .quasinormal.orders import Series
from .quasinormal.overdamped import overdamped_modes
from .scattering.resonances import resolving
from .scattering.result import absolute_errors, power_spectrum_factor
from .scattering.scatter import scatter_where_possible
from .spectra import planck
from .spectra.models import SCALAR_MASSES, with_scalar_mass
from .spectra.rescaling import unscaled
from .spectra.result import METHODS as SPECTRUM_METHODS
from .support import deadline
from .support.checks import Range
from .support.digits import last_sure_place
from .support.lazy import cached_property
from .units import ENERGY_UNITS, LENGTH_UNITS, in_units

__all__ = [
    "ENERGY_UNITS",
    "LENGTH_UNITS",
    "SCALAR_MASSES",
    "SPECTRUM_METHODS",
    "Differences",
    "Range",
    "Samples",
    "Series",
    "TableColumns",
    "absolute_errors",
    "at_held_beta",
    "cached_property",
    "deadline",
    "eikonal_frequencies",
    "in_units",
    "inline",
    "inline_name",
    "inline_number",
    "last_sure_place",
    "limits",
    "overdamped_modes",
    "paper_q0_squared",
    "pasted",
    "planck",
    "power_spectrum_factor",
    "q0_squared_ceiling",
    "resolving",
    "scatter_where_possible",
    "shows_something",
    "suggested_view",
    "syntax",
    "table_columns",
    "table_text",
    "tex",
    "unscaled",
    "unwarned",
    "with_scalar_mass",
]
