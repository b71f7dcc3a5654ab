import pytest

from components.figures import PLOTLY_SCRIPT
from components.web.plotly_script import with_traces

WHOLE = PLOTLY_SCRIPT.read_bytes()


def test_only_the_list_of_modules_is_cut():
    trimmed = with_traces(WHOLE, ("heatmap", "bar"))
    before, _, rest = trimmed.rpartition(b".register([")
    kept, _, after = rest.partition(b"]")
    assert WHOLE.startswith(before)
    assert WHOLE.endswith(after)
    assert kept.count(b"()") == 2


@pytest.mark.parametrize(
    ("script", "trace"),
    [(WHOLE, "no such trace"), (WHOLE.replace(b".register([", b".register( ["), "heatmap")],
    ids=["unknown trace", "unknown layout"],
)
def test_a_script_that_is_not_understood_is_left_whole(script, trace):
    assert with_traces(script, (trace,)) is script
