"""The ways to make a potential that are not themselves a `Potential` explain themselves too."""

import doctest
import inspect

import numpy as np
import pytest

import uaa_core as uaa


@pytest.mark.parametrize(
    "public",
    [uaa.Metric, uaa.Metric.potential, uaa.Table.read, uaa.Table.from_text],
    ids=lambda each: each.__qualname__,
)
def test_help_names_every_argument_and_its_example_runs(public):
    assert all(
        name in public.__doc__ for name in {*inspect.signature(public).parameters} - {"self"}
    )
    names = {name: getattr(uaa, name) for name in uaa.__all__} | {"np": np}
    example = doctest.DocTestParser().get_doctest(public.__doc__, names, public.__name__, "", 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert (failed, attempted > 0) == (0, True)
