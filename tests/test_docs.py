"""The guides' examples run."""

import doctest
import inspect
import re
import shlex

import numpy as np
import pytest

import uaa_core as uaa
from benchmarks.serving import ROOT
from components.cli.commands import run
from components.inputs import links
from components.web import settings

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(path, language):
    return re.findall(rf"```{language}\n(.*?)```", path.read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("name", ["README.md", "docs/library.md", "docs/command-line.md"])
def test_examples(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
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


PUBLIC = [getattr(uaa, name) for name in uaa.__all__]
CALLED = [
    each
    for each in PUBLIC
    if inspect.isfunction(each) or (issubclass(each, uaa.Potential) and each is not uaa.Potential)
]


@pytest.mark.parametrize("public", [*CALLED, uaa.Potential], ids=lambda each: each.__name__)
def test_help_names_every_argument_and_its_example_runs(public):
    assert all(name in public.__doc__ for name in inspect.signature(public).parameters)
    names = {name: getattr(uaa, name) for name in uaa.__all__} | {"np": np}
    example = doctest.DocTestParser().get_doctest(public.__doc__, names, public.__name__, "", 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert (failed, attempted > 0) == (0, True)
