"""Every study, by the name that links and exported files know it by."""

from .accuracy import AccuracyStudy
from .base import Study
from .black_holes import BlackHolesStudy
from .bounce import BounceStudy
from .explorer import ExplorerStudy
from .paper import PaperStudy
from .qnm import QnmStudy
from .scatter import ScatterStudy
from .spectrum import PrimordialStudy, SpectrumStudy
from .wells import LevelsStudy, WellsStudy

STUDIES: dict[str, Study] = {
    study.name: study
    for study in (
        *(ExplorerStudy(), AccuracyStudy(), BounceStudy(), BlackHolesStudy(), PaperStudy()),
        *(WellsStudy(), ScatterStudy(), QnmStudy(), LevelsStudy()),
        *(SpectrumStudy(), PrimordialStudy()),
    )
}
