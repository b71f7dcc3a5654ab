"""The guides' examples run."""

import dataclasses
import doctest
import inspect
import re
import shlex
import shutil

import numpy as np
import pytest

import uaa_core as uaa
from benchmarks.serving import ROOT
from components.cli.commands import run
from components.inputs import links
from components.web import settings
from uaa_core.support.results import Result

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(path, language):
    return re.findall(rf"```{language}\n(.*?)```", path.read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("name", ["README.md", "docs/library.md", "docs/command-line.md"])
@pytest.mark.long(after=2)
def test_examples(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", "examples")
    lines = [line for block in blocks(ROOT / name, "sh") for line in block.splitlines()]
    commands = [
        line for line in lines if line.startswith("uaa ") and not line.startswith("uaa serve")
    ]
    for command in commands:
        assert run(shlex.split(command, comments=True)[1:]) == 0, command
    scripts, namespace = blocks(ROOT / name, "python"), {"__name__": "__main__"}
    for script in scripts:
        exec(script, namespace)
    assert commands or scripts


@pytest.mark.long
def test_the_dashboard_guides_links_open(ask):
    found = re.findall(
        r"http://127\.0\.0\.1:8050/[^\s)`]*\?[^\s)`]+",
        (ROOT / "docs/dashboard.md").read_text("utf-8"),
    )
    assert found
    for page, query in map(links.split, found):
        answer = ask(page=page, query=query)
        assert answer["figures"]
        assert not answer["notices"]


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_relative_links_lead_somewhere(path):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", path.read_text("utf-8")):
        target = path.parent / name if name else path
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_every_setting_is_documented():
    names = set(re.findall(r'"(UAA_\w+|PORT)"', inspect.getsource(settings)))
    guide = (ROOT / "docs/hosting.md").read_text("utf-8")
    assert len(names) > 5
    assert all(f"`{name}`" in guide for name in names)


# These have no argument or attribute with a unit.
UNITLESS = {"AccuracyError", "AccuracyWarning", "InputError"}


def described_names(public):
    """A result's fields and shared attributes, or the arguments of anything else."""
    if inspect.isclass(public) and issubclass(public, Result):
        names = [field.name for field in dataclasses.fields(public)]
        shared = ["error_estimate", "relative_error", "computed_by"]
        return [name for name in names if not name.startswith("_")] + shared
    return [] if public is uaa.AccuracyWarning else list(inspect.signature(public).parameters)


@pytest.mark.parametrize("name", uaa.__all__)
def test_help_gives_the_arguments_their_units_and_an_example_that_runs(name):
    public = getattr(uaa, name)
    text = public.__doc__.partition("Example:")[0]
    listed = re.findall(r"^ +\**([\w, ]+):", text, re.MULTILINE)
    assert set(described_names(public)) <= set(", ".join(listed).split(", "))
    assert name in UNITLESS or re.search(r"\bunits?\b|pure numbers|1/Mpc", text)
    names = {name: getattr(uaa, name) for name in uaa.__all__} | {"np": np}
    example = doctest.DocTestParser().get_doctest(public.__doc__, names, name, "", 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert (failed, attempted > 0) == (0, True)
