"""The pages, one a file, in the order of the menu. None of them imports Dash."""

from .accuracy import Accuracy
from .base import Page
from .black_holes import BlackHoles
from .bounce import Bounce
from .explorer import Explorer
from .paper import Paper
from .spectrum import Spectrum
from .wells import Wells

GROUPS: dict[str, tuple[Page, ...]] = {
    "The method": (Explorer(), Accuracy(), Paper()),
    "Applications": (Wells(), Bounce(), Spectrum(), BlackHoles()),
}
PAGES: dict[str, Page] = {page.study.slug: page for group in GROUPS.values() for page in group}
