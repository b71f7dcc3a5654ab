import csv
import io
import json
import re
import warnings

import numpy as np
import pandas
import pytest

import uaa_core as uaa
from components.inputs import links
from components.pages import PAGES
from components.studies.jobs import complex_column

from ..inputs.test_links import STORED


def strict_json(text):
    return json.loads(text, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


def test_csv_loads_at_full_precision_with_its_pins(client):
    text = client.get("/download/explorer/mode.csv?v=1&k=5&beta=5.1&pin=beta:1").text
    table = np.genfromtxt(io.StringIO(text), delimiter=",", names=True)
    frame = pandas.read_csv(io.StringIO(text), comment="#")
    np.testing.assert_array_equal(frame["uaa_re"], table["uaa_re"])
    for curve, height in enumerate((5.1**2 + 0.25, 1 + 1 / 24)):
        rows = table[table["curve"] == curve]
        np.testing.assert_array_equal(
            complex_column(rows, "uaa"), uaa.solve(uaa.PoschlTeller(height), 5, rows["y"]).uaa
        )
    assert f"# version: {uaa.__version__}" in text
    assert "# link: http://localhost/?v=1&pot=pt&beta=5.1" in text
    assert re.search(r"# curve 1: .*beta=1 ", text)


def test_json_is_strict_even_where_values_are_infinite(client):
    document = strict_json(client.get("/download/explorer/mode.json?k=5&beta=5&q=0.5").text)
    control = np.array(document["curves"][0]["tables"]["mode"]["error_control"], float)
    assert control[[0, -1]].tolist() == [-np.inf, np.inf]
    assert document["curves"][0]["parameters"]["q"] == "0.5"


@pytest.mark.parametrize("formula", ["-y", "%2B2*y", "y%0A-1", "y%0D%0A%2B1", "y%09-1"])
def test_typed_text_never_begins_a_cell(client, formula):
    text = client.get(f"/download/explorer/mode.csv?f={formula}&n=3&ymin=-1,5&pin=k:2;ymin:-2").text
    for delimiter in ",;\t":
        for row in csv.reader(io.StringIO(text), delimiter=delimiter):
            for cell in row:
                assert not cell.lstrip().startswith(tuple("=+-@")) or np.isreal(float(cell))


@pytest.mark.parametrize("link", [link for link, _ in STORED])
@pytest.mark.long(after=4)
def test_every_panels_table_downloads(client, ask, link):
    slug, query = links.split(link)
    page = PAGES[slug]
    tables = strict_json(client.get(f"/download/{page.study.name}/all.json?{query}").text)[
        "curves"
    ][0]["tables"]
    for name in {panel.table for panel in page.panels if panel.table and not panel.is_of_scan}:
        text = client.get(f"/download/{page.study.name}/{name}.csv?{query}").text
        table = np.genfromtxt(io.StringIO(text), delimiter=",", names=True)
        column, values = list(tables[name].items())[-1]
        np.testing.assert_array_equal(table[column][table["curve"] == 0], np.array(values, float))


def run_snippet(client, ask, link):
    slug, query = links.split(link)
    namespace = {}
    exec(ask(page=slug, query=query)["python"], namespace)
    tables = client.get(f"/download/{PAGES[slug].study.name}/all.json?{query}").json["curves"][0][
        "tables"
    ]
    return namespace, {
        name: {key: np.array(column, float) for key, column in table.items()}
        for name, table in tables.items()
    }


@pytest.mark.parametrize("place", [0, 1, 2, 4])
def test_copy_as_python_reproduces_the_mode(client, ask, place):
    made, tables = run_snippet(client, ask, STORED[place][0])
    shown = np.isin(made["mode"].y, tables["mode"]["y"])
    for name in ("uaa", "numerical"):
        np.testing.assert_array_equal(
            getattr(made["mode"], name)[shown], complex_column(tables["mode"], name)
        )
    if "spectrum" in tables:
        np.testing.assert_array_equal(
            made["numerical"], tables["spectrum"]["particle_number_numerical"]
        )


@pytest.mark.parametrize(
    "link",
    [
        "?v=1&pot=formula&f=lambda*sech(y)^2&p.lambda=3",
        "accuracy?v=1&pot=formula&f=lambda*sech(y)^2&p.lambda=3&sweeps=1",
        "wells?v=1&w=lambda*y^2&p.lambda=3&levels=2",
        "black-holes?v=1&bh=metric&mf=1-2/r-lambda*r^2&p.lambda=0.01&overtones=1&sweeps=1"
        "&scan=lambda=0.01:0.02:2",
        "spectrum?v=1&inflaton=custom&gravity=gr&vphi=lambda*phi^2&p.lambda=7e-13",
    ],
)
@pytest.mark.filterwarnings("ignore::uaa_core.AccuracyWarning")
@pytest.mark.long(after=1)
def test_copy_as_python_runs_with_a_parameter_named_as_a_keyword(ask, link):
    slug, query = links.split(link)
    script = ask(page=slug, query=query)["python"]
    assert "'lambda': " in script
    assert ("'lambda': value" in script) == ("scan=" in link)
    exec(script, {})


@pytest.mark.long
def test_copy_as_python_goes_on_past_the_k_that_uaa_refuses(client, ask):
    link = "accuracy?v=1&pot=formula&f=h*exp(-y^2)&p.h=9&k=3&order=5"
    with warnings.catch_warnings(action="ignore", category=uaa.AccuracyWarning):
        made, tables = run_snippet(client, ask, link)
    curve, found = tables["scattering"], made["scattering"]["uaa"]
    is_given = ~np.isnan(curve["transmission_uaa"])
    assert 0 < is_given.sum() < len(is_given)
    np.testing.assert_array_equal(found.k, curve["k"][is_given])
    np.testing.assert_allclose(found.transmission, curve["transmission_uaa"][is_given], rtol=1e-9)


@pytest.mark.long
def test_copy_as_python_on_the_other_pages(client, ask):
    made, tables = run_snippet(client, ask, STORED[3][0])
    np.testing.assert_array_equal(
        np.sort(made["errors"].error.ravel()), np.sort(tables["map"]["envelope_error"])
    )
    np.testing.assert_array_equal(
        made["scattering"]["numerical"].reflection, tables["scattering"]["reflection_numerical"]
    )
    made, tables = run_snippet(client, ask, STORED[5][0])
    np.testing.assert_allclose(
        made["best_order"].frequency[0].filled(np.nan),
        complex_column(tables["modes"], "uaa"),
        rtol=1e-9,
    )
    np.testing.assert_array_equal(
        made["greybody"]["uaa"].transmission, tables["greybody"]["transmission_uaa"]
    )
    made, tables = run_snippet(client, ask, STORED[6][0])
    np.testing.assert_array_equal(made["mode"].g, tables["figure2"]["g_beta_7"])


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("explorer/mode.csv?k=0", 400),
        ("explorer/mode.csv?f=1/y", 422),
        ("explorer/nothing.csv", 404),
        ("nothing/mode.csv", 404),
        ("explorer/mode.exe", 404),
    ],
)
def test_a_bad_download_is_refused(client, path, status):
    response = client.get(f"/download/{path}")
    assert (response.status_code, response.mimetype) == (status, "text/plain")
