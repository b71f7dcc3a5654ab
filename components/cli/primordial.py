"""What `uaa spectrum` prints: its summary's rows, and CLASS's table."""

import numpy as np

import uaa_core as uaa

from ..inputs.inflatons import PIVOT_E_FOLDS, PIVOT_K
from ..inputs.numbers import readable, shown
from ..inputs.request import Request
from ..studies import spectrum, work
from ..studies.jobs import Table


def plane_rows(plane: Table) -> list[list[str]]:
    made = [["e-folds", "nₛ", "r"]]
    for row in np.flatnonzero(plane["e_folds"] % 5 == 0).tolist():
        tilt = shown(plane["tilt"][row], plane["error_estimate"][row], 5)
        made.append([f"{plane['e_folds'][row]:g}", tilt, readable(plane["ratio"][row], 4)])
    return made


def sky_rows(sky: Table) -> list[list[str]]:
    names = "ell", "tt", "power_law", "cosmic_variance"
    picked = np.isin(sky["ell"], (2, 10, 30, 220, 1000, 2500))
    rows = (
        [readable(each, 4) for each in row]
        for row in np.transpose([sky[name][picked] for name in names])
    )
    return [["ℓ", "TT in μK²", "Power law", "Cosmic variance"], *rows]


def rows(table: Table, convention: str) -> list[list[str]]:
    heads = {
        "k": f"k ({convention})",
        "k_per_megaparsec": "k in 1/Mpc",
        "scalar": "Scalar",
        "tensor": "Tensor",
    }
    if not table["resolved"].all():
        heads |= {"scalar_mean": "Scalar’s phase average", "tensor_mean": "Tensor’s"}
    columns = [
        [head, *(readable(value, 7) for value in table[name])]
        for name, head in heads.items()
        if name in table
    ]
    return [list(row) for row in zip(*columns, strict=True)]


def class_table(request: Request) -> str:
    """On the grid that CLASS needs, whatever range of k was asked for."""
    with work.refusals(request):
        universe = spectrum.universe_of(request)
        return uaa.pivot(universe, request[PIVOT_E_FOLDS], request[PIVOT_K]).class_table()
