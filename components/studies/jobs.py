"""What a computation returns, and the description of one that is yet to be made."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from uaa_core import Metric, Potential, Units
from uaa_core.for_front_end import cached_property, unwarned

from ..inputs.families import Universe
from ..inputs.tables import TableFile

FloatArray = NDArray[np.float64]
ComplexArray = NDArray[np.complex128]
Array = NDArray[Any]  # either
Table = Mapping[str, FloatArray]  # columns of one length; NaN where there is no value


@dataclass(frozen=True)
class Result:
    table: Table = field(default_factory=dict)
    facts: Mapping[str, Any] = field(default_factory=dict)  # numbers, text, and lists of them


@dataclass(frozen=True)
class Job:
    """A pure function and its arguments, which must be of the kinds that `_canonical` knows."""

    function: Callable[..., Result]
    arguments: Mapping[str, Any]
    for_pins: bool = True  # whether a pinned result needs it too
    out_of_turn: bool = False  # if it is in the cache, it is shown before the jobs ahead of it

    @cached_property
    def key(self) -> str:
        """Equal for equal jobs, and for no others."""
        owner = getattr(self.function, "__self__", None)  # a study, if this is its method
        place = type(owner).__name__ if owner else self.function.__module__.rpartition(".")[2]
        name = f"{place}.{self.function.__name__}"
        text = _canonical((name, tuple(sorted(self.arguments.items()))))
        return hashlib.sha256(text.encode()).hexdigest()

    def run(self) -> Result:
        with unwarned():  # every result is shown with its error
            return self.function(**self.arguments)


def _canonical(value: object) -> str:
    """Not `repr` of anything at all, which abbreviates arrays and tells 1 from 1.0."""
    if isinstance(value, tuple):
        return "(" + ",".join(map(_canonical, value)) + ")"
    if isinstance(value, int | float):
        return float(value).hex()
    if value is None or isinstance(value, str | Metric):  # a metric's is the call that makes it
        return repr(value)
    if isinstance(value, np.ndarray) and value.dtype.kind in "biufc":
        return f"{value.dtype}{value.shape}{hashlib.sha256(value.tobytes()).hexdigest()}"
    if isinstance(value, TableFile):
        return f"TableFile{value.is_upload}{hashlib.sha256(value.data).hexdigest()}"
    if isinstance(value, Units):
        return f"Units{_canonical((value.length, value.energy, value.mass))}"
    if isinstance(value, Potential | Universe):
        kind = type(value)
        return f"{kind.__module__}.{kind.__qualname__}{_canonical(value.defining_values())}"
    raise TypeError(f"a job cannot take {type(value).__name__}")


Compute = Callable[[Job], Result]
Results = Mapping[str, Result]


def complex_columns(name: str, values: ComplexArray) -> dict[str, FloatArray]:
    return {f"{name}_re": values.real, f"{name}_im": values.imag}


def complex_column(table: Table, name: str) -> ComplexArray:
    return table[f"{name}_re"] + 1j * table[f"{name}_im"]
