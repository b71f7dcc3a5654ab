"""What `uaa spectrum` prints: its summary's rows, and CLASS's table."""

import uaa_core as uaa

from ..inputs.inflatons import PIVOT_E_FOLDS, PIVOT_K
from ..inputs.numbers import readable
from ..inputs.request import Request
from ..studies import spectrum, work
from ..studies.jobs import Table


def rows(table: Table) -> list[list[str]]:
    heads = {"k": "k", "k_per_megaparsec": "k in 1/Mpc", "scalar": "Scalar", "tensor": "Tensor"}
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
