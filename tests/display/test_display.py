import base64
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.myst_role import myst_role_plugin

from hydrolib import Q, load
from hydrolib.display import bar_chart, certainty, compare, errata, num, table, worked
from hydrolib.display.passages import as_markdown
from hydrolib.display.runs import result_table, title_block
from hydrolib.record import VerificationError
from hydrolib.studies import study_class
from hydrolib.studies.examples import example_of


def test_a_worked_equation_shows_formula_numbers_and_result():
    shown = worked("E = P * T", (Q("3 MWh"), "MWh", 1), P=(Q("1500 kW"), "MW"), T=(Q("2 h"), "h"))
    assert re.search(r"P\\,T.*1\.5\\ \\mathrm\{MW\} \\times 2\\.*= 3\.0", shown.latex)


def test_a_worked_equation_that_does_not_give_its_result_fails():
    with pytest.raises(VerificationError, match=r"gives 6\.0"):
        worked("E = 2 * P * T", (Q("3 MWh"), "MWh", 1), P=(Q("1.5 MW"), "MW"), T=(Q("2 h"), "h"))


@pytest.mark.parametrize(
    ("value", "unit", "digits", "text"),
    [
        (0.125, "%", 1, "12.5 %"),
        (Q("-2e9 LKR"), "MLKR", 0, "−2,000 million LKR"),
        (Q("1 year"), "year", 0, "1 year"),
        (None, "%", 1, "none"),
        (3.7037009999999997, "", None, "3.704"),
    ],
)
def test_numbers_read_as_an_engineer_writes_them(value, unit, digits, text):
    assert num(value, unit, digits).replace("\xa0", " ") == text


def test_text_stays_text_in_tables_and_figures():
    name = r"<b>A</b> $\frac{$"
    assert "<b>" not in table(name, {name: [name]}).html
    chart = bar_chart([name], {"a": [1]}, axis=("x", ""), caption=name, alt=name).html
    assert "<b>" not in chart
    drawn = base64.b64decode(re.search(r'base64,([^"]+)', chart)[1]).decode()
    assert r">&lt;b&gt;A&lt;/b&gt; $\frac{$</text>" in drawn


@given(st.lists(st.sampled_from([*"\\`*_[]()<>{}$&#|~-+=:%!a1", "{eval}`1`", "<b>", "&amp;"])))
def test_any_text_comes_through_markdown_as_typed(parts):
    parser = MarkdownIt().use(dollarmath_plugin).use(myst_role_plugin)
    typed = "".join(parts) + "."
    (inline,) = parser.parseInline(as_markdown(typed))
    assert [(token.type, token.content) for token in inline.children] == [("text", typed)]


def test_published_figures_are_not_shown_on_other_inputs():
    own = load("laxapana", {"penstock.safety_factor": 3})
    shown = compare(own, {"Steel": "penstock.steel_mass"})
    assert shown.text == "The published figures do not apply to these inputs."
    assert errata(own).text == "The source's slips are listed only on its own inputs."


def test_a_value_outside_its_assumed_range_is_pointed_out():
    assert "outside its assumed range" not in certainty(load("laxapana"), samples=16).text
    dear = load("laxapana", {"economics.discount_rate": "15 %"})
    assert "discount rate lies outside its assumed range" in certainty(dear, samples=16).text


def test_a_cover_names_the_job_once_and_the_best_course_in_words():
    plant = example_of(study_class("whitney"))
    assert plant.title not in title_block(plant).text
    assert plant.job in title_block(plant.vary({"project.name": "Mill"})).text
    best = plant.inputs.alternatives[plant.results()["timing.alternative"].value]
    assert best.name in result_table(plant, "timing.").text


def test_a_small_plant_weighs_its_courses_in_the_unit_of_its_other_sheets():
    design = {"plant.turbine": "crossflow", "plant.units": 1, "plant.design_flow": "0.15 m3/s"}
    small = load("run-of-river", design | {"costs.total": "400 kUSD"})
    with small.inputs.shown():
        text = certainty(small, samples=16).text
        assert num(abs(small.appraisal.npv), *small.money_unit) in text
    assert "thousand USD" in text
    assert "million" not in text


def test_a_changed_range_is_shown_by_its_ends():
    key = "uncertainty.gas_turbine.fuel_price"
    assert load("kiriketi", {key: {"times": [0.1, 2]}}).changes[key][1] == "0.1 to 2 times"


def test_the_published_inputs_with_no_number_of_units_are_the_sources():
    hours = {"uncertainty.economics.running_hours": {"times": [0.5, 1]}}
    first = load("kiriketi", hours | {"scheme.units": None, "machines.reference_units": None})
    assert first.is_published
    assert "scheme.units" in first.vary({"scheme.units": 2}).changes
