"""The pages, one a file, in the order of the menu. None of them imports Dash."""

from .accuracy import Accuracy
from .base import Page
from .black_holes import BlackHoles
from .bounce import Bounce
from .explorer import Explorer
from .paper import Paper

PAGES: dict[str, Page] = {
    page.study.slug: page for page in (Explorer(), Accuracy(), Bounce(), BlackHoles(), Paper())
}
