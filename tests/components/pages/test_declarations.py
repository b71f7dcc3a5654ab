from dataclasses import replace

import pytest

import uaa_core as uaa
from components.inputs import parameters as p
from components.inputs.families import Family
from components.inputs.kinds import Number, Section
from components.inputs.potentials import POTENTIAL
from components.inputs.request import Form
from components.pages.explorer import Explorer
from components.studies.explorer import ExplorerStudy
from components.web.parts import controls
from uaa_core.for_front_end import Range


def page_with(*parameters):
    page = Explorer()
    page.study = ExplorerStudy()
    page.study.form = Form(parameters)
    return page


def test_one_declaration_gives_a_potential_its_option_control_and_key():
    depth = Number(
        key="d", label="Depth", help="", default="3", allowed=Range(0, 9), section=Section.POTENTIAL
    )
    well = Family(
        "well", "Well", (depth,), lambda values: uaa.PoschlTeller(-values["d"]), {"k": "2"}
    )
    page = page_with(*replace(POTENTIAL, families=(*POTENTIAL.families, well)).with_parameters, p.K)
    request = page.study.form.read({"d": "4"})
    assert request.texts == {"pot": "well", "d": "4", "k": "2"}
    assert request.potential == uaa.PoschlTeller(-4)
    declared = controls.declared([page])
    assert "Depth" in repr(controls.control(declared["d"], "4"))
    assert "Well" in repr(controls.control(declared["pot"], "well"))
    assert declared["pot"].option("well").own_defaults == {"k": "2"}


def test_a_page_cannot_repeat_a_panel_or_redefine_a_key():
    with pytest.raises(ValueError, match="two panels"):
        type("Twice", (Explorer,), {"panels": Explorer.panels[:1] * 2})
    with pytest.raises(ValueError, match="'k' different meanings"):
        controls.declared([Explorer(), page_with(replace(p.ORDER, key="k"))])
