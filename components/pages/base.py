"""What a page declares. Layout, links, pins, progress and exports all follow from it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar

from ..figures.style import Figure
from ..inputs.cases import PresetGroup
from ..inputs.kinds import Texts
from ..inputs.request import Request
from ..studies.base import Study
from ..studies.jobs import Results
from ..studies.verdict import Verdict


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
    latex: bool = False  # has a button that copies its table as LaTeX
    opens: Texts | None = None  # a state of the explorer to link to
    picks: tuple[str, str] | None = None  # the explorer's keys that a click's x and y set
    controls: tuple[str, ...] = ()  # keys that act on it alone, and so are here and not in the rail
    is_of_scan: bool = False


@dataclass
class Picture:
    """Each dictionary is by panel. A panel in neither `figures` nor `grids` is not shown."""

    verdict: Verdict
    figures: dict[str, Figure]
    grids: dict[str, list[list[str]]] = field(default_factory=dict)  # the first row is the head
    captions: dict[str, str] = field(default_factory=dict)
    implied: dict[str, str] = field(default_factory=dict)  # values for controls now hidden
    play_through: float | None = None  # the value that ▶ sweeps its parameter through
    latex: dict[str, str] = field(default_factory=dict)
    #: A control's key, and the name and value of something that changing it may change as well.
    follows: tuple[str, str, str] | None = None


class Page(ABC):
    study: ClassVar[Study]
    title: ClassVar[str]
    panels: ClassVar[tuple[Panel, ...]]  # their ids need differ only within the page
    presets: ClassVar[tuple[PresetGroup, ...]] = ()
    first_job_alone: ClassVar[bool] = False  # is sent at once, and the slower ones follow

    def __init_subclass__(cls) -> None:
        ids = [panel.id for panel in cls.panels]
        if repeated := [each for each in ids if ids.count(each) > 1]:
            raise ValueError(f"{cls.__name__} has two panels with the id {repeated[0]!r}")

    @abstractmethod
    def draw(self, request: Request, results: Results) -> Picture:
        """`results` holds at least the first job of the plan, and perhaps no more."""
