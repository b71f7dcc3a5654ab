"""What a page declares. Layout, links, pins, progress and exports all follow from it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar

from ..figures.style import Figure
from ..inputs.fields import Texts
from ..inputs.request import Form, Request
from ..studies.results import Compute, Job, Results, Table

PYTHON_HEADER = "import numpy as np\n\nimport uaa_core as uaa\n\n"


@dataclass(frozen=True)
class Panel:
    id: str
    title: str
    blurb: str
    equation: str = ""  # Markdown with TeX, a click away
    equation_label: str = "Equation"
    table: str = ""  # what its CSV button exports
    zoom: str = ""  # the key of the zoom that it shares, along with hover
    wide: bool = False
    plot: bool = True  # or else a table of text
    opens: Texts | None = None  # a state of the explorer to link to
    picks: tuple[str, str] | None = None  # the explorer's keys that a click's x and y set


@dataclass
class Verdict:
    sentence: str
    notes: list[str] = field(default_factory=list)
    numbers: list[tuple[str, str]] = field(default_factory=list)


@dataclass
class Picture:
    """Each dictionary is by panel. A panel in neither `figures` nor `grids` is not shown."""

    verdict: Verdict
    figures: dict[str, Figure]
    grids: dict[str, list[list[str]]] = field(default_factory=dict)  # the first row is the head
    captions: dict[str, str] = field(default_factory=dict)
    implied: dict[str, str] = field(default_factory=dict)  # values for controls now hidden


class Study(ABC):
    """Parameters in, tables out. The command line needs no more than this."""

    slug: ClassVar[str]
    form: ClassVar[Form]

    @property
    def name(self) -> str:
        """For file names and routes, where the main page's empty slug will not do."""
        return self.slug or "explorer"

    @abstractmethod
    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        """The jobs, most wanted first. Each should take well under a second."""

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        """What is exported. The first is the main one."""
        return {name: result.table for name, result in results.items() if result.table}

    def for_explorer(self, request: Request) -> Texts:
        """The same potential, as the explorer's parameters."""
        return request.texts


class Page(Study):
    title: ClassVar[str]
    panels: ClassVar[tuple[Panel, ...]]
    has_presets: ClassVar[bool] = False

    @abstractmethod
    def draw(self, request: Request, results: Results) -> Picture:
        """`results` holds at least the first job of the plan, and perhaps no more."""

    @abstractmethod
    def python(self, request: Request, compute: Compute) -> str:
        """What follows `PYTHON_HEADER` in a script that reproduces the plotted numbers."""
