"""Users store links. Add to `STORED`, and never change what is there."""

import pytest

from components.inputs import links

PT = "pot=pt&beta=4&hold=beta&alpha=1&k=0.6&split=paper&order=1&sweeps=0&ymin=-10&ymax=10&from=right&init=plane&n=1001"

#: Format 1: a link, and something that its verdict must say.
STORED = [
    (f"/?v=1&{PT}&view=abs&scale=log&zoom=-8:-6&pin=sweeps:2&pin=beta:3;k:1/2", "y = ±2.58459"),
    (
        "/?v=1&pot=pt&beta0=5%2C1&hold=beta0&alpha=2&k=12&split=given&q=1/24&order=2&sweeps=1&ymin=%E2%88%922&ymax=3"
        "&from=left&init=plane&n=501&view=im&scale=lin",
        "UAA at order 2 with 1 sweep",
    ),
    (
        "/?v=1&pot=formula&f=h*sech%28y%29%5E2*%281%20%2B%20a*tanh%28y%29%29&k=4&split=best&order=1&sweeps=0&ymin=-10&ymax=10"
        "&from=right&init=vacuum&n=1001&view=abs&scale=lin&p.h=25&p.a=0.3&pin=p.a:0&pin=pot:hybrid;gamma:30.9",
        "Tunnelling",
    ),
    (
        "/accuracy?v=1&k=5&beta=4.9&hold=beta&alpha=1&split=paper&order=1&sweeps=0&ymin=-10&ymax=10&from=right&init=plane&kzoom=4:6",
        "y = ±0.200335i",
    ),
    (
        "/bounce?v=1&model=hybrid&gamma=1&kb=0.3&order=1&sweeps=6&view=re&scale=lin&pin=model:dressed",
        "no turning points",
    ),
    (
        "/black-holes?v=1&bh=rw&l=2&s=2&lam=0.06&msun=10&kzoom=0.2:0.3&pin=bh:zerilli",
        "0.253289 − 0.0630425i",
    ),
    ("/paper?v=1", "All ten figures"),
    (
        "/black-holes?v=1&bh=metric&l=1&field=scalar&mu=0.1&dim=4&mf=1-2/r%2BQ%5E2/r%5E2&mh=&msun=60"
        "&overtones=1&scan=Q%3D0:0.5:2&p.Q=0.5&pin=bh:bardeen;mg:0.5;scan:",
        "0.310755 − 0.0963466i",
    ),
    (
        "/spectrum?v=1&inflaton=quadratic&mass=1.21e-6&gravity=hybrid&phib=1.2&vacuum=plane"
        "&tstart=-1000&efolds=55&kpivot=0.05&kmode=0.3&pzoom=0.3:0.31",
        "Inflation lasts 74.86 e-folds",
    ),
    (
        "/wells?v=1&w=0&levels=3&order=1&sweeps=0&left=-1/2&right=1/2&ends=wall%2Cflat&units=physical"
        "&lunit=nm&eunit=meV&pmass=electron&pin=ends:wall",
        "E = 94.00754",  # h²/32mL²
    ),
    (
        "/?v=1&pot=formula&f=0.3*sech%28x%29%5E2&split=given&q=0&order=1&sweeps=0&ymin=-8&ymax=8"
        "&from=right&init=plane&n=1001&view=abs&scale=lin&units=physical&lunit=nm&eunit=eV"
        "&pmass=0.067%20electron&e=0.075",
        "x = ±1.31696 nm",  # arcosh 2
    ),
    (
        "/wells?v=1&w=c*y%5E2&levels=2&order=1&sweeps=0&scan=c%3D1:100:3:log&p.c=4&pin=w:c*y%5E4",
        "E = 2",
    ),
]


@pytest.mark.parametrize(("link", "says"), STORED)
@pytest.mark.long(after=3)
def test_a_stored_link_opens_whole(ask, link, says):
    page, query = links.split(link)
    answer = ask(page=page, query=query)
    assert not answer["notices"]
    assert says in answer["verdict"]["sentence"]
    assert answer["query"] == query


@pytest.mark.parametrize(
    ("query", "kept", "ignored"),
    [
        ("k=oops&beta=3", {"k": "5", "beta": "3"}, "k=oops (k must be a number"),
        ("k=2&colour=red", {"k": "2"}, "colour=red"),
        ("v=9&k=2", {"k": "2"}, "format version 9"),
        ("k=2&pin=beta:-1&pin=beta:2", {"k": "2"}, "pin=beta:-1"),
        ("k=2" + "&pin=" * 5, {"k": "2"}, "pin="),
        ("k=2&zoom=3", {"k": "2", "zoom": ""}, "zoom=3"),
        ("k=2&pot=nonsense&order=2", {"k": "2", "order": "2", "pot": "pt"}, "pot=nonsense"),
        ("k=2&f=h*sech(y", {"k": "2", "pot": "pt"}, "never closes"),
        ("k=2&f=1/y", {"k": "2"}, "pole at y = 0"),
        ("k=2&beta0=0.3&q=0.25", {"k": "2", "beta0": "0.3"}, "below β₀²"),
        ("k=2&alpha=100&ymax=19", {"k": "2", "ymax": "0.1"}, "ymax=19"),
        ("k=%ff%&=&&beta=2", {"beta": "2"}, "k="),
    ],
)
def test_a_damaged_link_opens_what_it_can(ask, query, kept, ignored):
    answer = ask(query=query)
    assert answer["figures"]
    assert kept.items() <= answer["texts"].items()
    assert ignored in answer["notices"][0]


@pytest.mark.long
def test_a_link_cut_anywhere_still_opens(ask):
    query = links.split(STORED[2][0])[1]
    for length in range(0, len(query), 7):
        assert ask(query=query[:length])["figures"]
