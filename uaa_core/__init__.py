"""The uniform asymptotic approximation to μ″ = (V(y) − k²) μ, beside independent answers.

The names listed here are the public interface. Submodules may change between releases.
"""

from .errors import AccuracyError, AccuracyWarning, InputError
from .hawking.radiation import Radiation, radiation
from .levels.result import BoundStates
from .levels.search import bound_states
from .modes.best_split import best_q0_squared
from .modes.error_map import ErrorMap, error_map
from .modes.grid import grid
from .modes.mode import Mode
from .modes.solve import solve
from .potentials.base import Potential
from .potentials.black_holes import ReggeWheeler, Zerilli
from .potentials.bounce import DressedMetric, Hybrid
from .potentials.formula import Formula
from .potentials.metric.metric import Metric
from .potentials.poschl_teller import PoschlTeller
from .potentials.sampled.function import Function
from .potentials.sampled.table import Table
from .quasinormal.result import QuasinormalModes
from .quasinormal.ringdown import Ringdown, ringdown
from .quasinormal.scan import QuasinormalScan, quasinormal_scan
from .quasinormal.search import quasinormal_modes
from .scattering.result import Scattering
from .scattering.scatter import scatter
from .special.weber import weber_w
from .spectra.angular import AngularSpectrum
from .spectra.models import Inflation, LoopCosmology
from .spectra.pivot import Pivot, pivot
from .spectra.result import PrimordialSpectrum
from .spectra.spectrum import primordial_spectrum
from .units import Units

__version__ = "1.0.0"

__all__ = [
    "AccuracyError",
    "AccuracyWarning",
    "AngularSpectrum",
    "BoundStates",
    "DressedMetric",
    "ErrorMap",
    "Formula",
    "Function",
    "Hybrid",
    "Inflation",
    "InputError",
    "LoopCosmology",
    "Metric",
    "Mode",
    "Pivot",
    "PoschlTeller",
    "Potential",
    "PrimordialSpectrum",
    "QuasinormalModes",
    "QuasinormalScan",
    "Radiation",
    "ReggeWheeler",
    "Ringdown",
    "Scattering",
    "Table",
    "Units",
    "Zerilli",
    "best_q0_squared",
    "bound_states",
    "error_map",
    "grid",
    "pivot",
    "primordial_spectrum",
    "quasinormal_modes",
    "quasinormal_scan",
    "radiation",
    "ringdown",
    "scatter",
    "solve",
    "weber_w",
]
