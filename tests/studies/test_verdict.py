"""One rule for the verdict of all five jobs."""

import re
from contextlib import suppress

import numpy as np
import pytest
from pytest import approx

from hydrolib import InputError, Q, load
from hydrolib.display.basis import input_table
from hydrolib.display.decisions import certainty
from hydrolib.display.leftovers import examples_that_matter
from hydrolib.inputs.document import leaves
from hydrolib.inputs.names import listed_name
from hydrolib.studies import CALCULATIONS, NAMES, study_class
from hydrolib.studies.choice import Choice, Option
from hydrolib.studies.examples import example_of
from hydrolib.studies.leftovers import NOT_DATA, still_example
from hydrolib.studies.stages import Stage
from hydrolib.uncertainty import monte_carlo, ranges_of, reachable_switch, sweep, tornado


@pytest.fixture(scope="module", params=CALCULATIONS)
def study(request):
    return example_of(study_class(request.param))


def best(study):
    return study._choice().best.key


def test_the_lead_is_over_building_nothing_unless_another_course_is_better():
    worths = {"nothing": [0, 0], "small": [3, -2], "large": [1, 5]}
    options = tuple(Option(key, key, Q(worth, "MUSD")) for key, worth in worths.items())
    choice = Choice("NPV", "MUSD", 1, options)
    assert choice.lead(options[1]).value.tolist() == [3, -7]
    assert choice.lead(options[1], over=options[0]).passed.tolist() == [True, False]


def test_a_tie_goes_to_building_nothing():
    options = Option("nothing", "wait", 1.0), Option("build", "build", 1.0)
    choice = Choice("B/C", "", 2, options)
    assert (choice.best.key, choice.best_built.key) == ("nothing", "build")


def test_the_json_has_the_verdict_of_the_tornado_and_the_draws(study):
    verdict = study.as_json()["verdict"]
    assert list(verdict) == ["recommendation", "sound", "chance", "turns_on"]
    assert verdict["turns_on"] == tornado(study)[0].key
    assert verdict["chance"] == monte_carlo(study).chance
    assert study.answer().startswith(verdict["recommendation"])
    with study.inputs.shown():
        assert (
            f"depends most on the {study.inputs.name_of(verdict['turns_on'])}"
            in certainty(study).text
        )


def test_each_draw_holds_where_a_run_of_its_own_gives_the_same_course(study):
    drawn, built = monte_carlo(study, 4, seed=3), study._as_built
    for point, holds in enumerate(drawn.holds):
        alone = built.vary({key: values[point] for key, values in drawn.inputs.items()})
        assert holds == (best(alone) == best(study))


def test_a_break_even_changes_the_course(study):
    axis = next(axis for axis in ranges_of(study) if reachable_switch(study, axis.key) is not None)
    at = axis.number(reachable_switch(study, axis.key))
    sides = [axis.value(at + (at - axis.base) * step) for step in (-0.01, 0.01)]
    near, far = (best(study._as_built.vary({axis.key: value})) for value in sides)
    assert near == best(study) != far


def test_an_answer_on_a_failed_check_says_what_it_needs():
    verdict = example_of(study_class("run-of-river")).verdict  # its river is synthetic
    assert not verdict.sound
    assert re.match(
        r"No recommendation can be given yet\. It needs .*flows", verdict.recommendation
    )


@pytest.mark.parametrize("name", NAMES)
def test_a_published_study_has_no_verdict(name):
    assert study_class(name).published().as_json()["verdict"] is None


def test_a_sweep_of_an_own_plant_names_the_best_course_at_each_step():
    study = example_of(study_class("kiriketi"))
    swept = sweep(study, "economics.discount_rate", "1 %", "60 %", 2)
    nothing, build = study._choice().options
    assert swept.courses == (build.words, nothing.words)
    assert [lead.passed for lead in swept.leads] == [
        c == study._choice().best.words for c in swept.courses
    ]


def test_checks_do_not_depend_on_what_is_cached():
    rough = {"losses.roughness": "50 mm", "penstock.rated_flow": "0.5 m3/s"}
    fresh, touched = load("laxapana", rough), load("laxapana", rough)
    stages = [
        name for name in dir(type(touched)) if isinstance(getattr(type(touched), name), Stage)
    ]
    for name in reversed(stages):
        with suppress(InputError):  # one for a section that these inputs lack
            getattr(touched, name)
    assert touched.as_json()["checks"] == fresh.as_json()["checks"]
    assert "Range of the formula" in [check.basis for check in fresh.checks() if not check.passed]


def test_every_input_has_a_name_in_words(study):
    names = study.inputs.shipped("names.toml")
    keys = {key for each in (study, study.published()) for key, _ in leaves(each.inputs)}
    keys |= {key.partition(".")[0] for key in keys}
    unnamed = [key for key in keys if not key.startswith(NOT_DATA) and not listed_name(names, key)]
    assert sorted(unnamed) == []


def test_the_terminal_the_first_page_and_the_basis_count_the_same(cli, tmp_path):
    cli("new", "laxapana", tmp_path / "mine")
    changes = {"penstock.safety_factor": 3.1, "sources.penstock": "Survey"}
    study = load(tmp_path / "mine", changes)
    printed = cli("run", tmp_path / "mine", "--set", "penstock.safety_factor=3.1").stdout
    with study.inputs.shown():
        rows, page = input_table(study).tables[0]["rows"], examples_that_matter(study).text
    count = sum(row[3] == "example's" for row in rows)
    assert f"\n{count} inputs are still" in printed
    assert page.startswith(f"{count} inputs are still")
    assert [row[2:] for row in rows if row[3] == "owner's"] == [["3.1", "owner's", "Survey"]]


def test_a_value_that_the_example_only_suggests_is_the_examples_too():
    loan = {"debt_share": "70 %", "interest": "6.1 %", "tenor": 25}
    left = still_example(example_of(study_class("kiriketi")).vary({"finance": loan}))
    assert [key for key in left if key.startswith("finance.")] == [
        "finance.debt_share",
        "finance.tenor",
    ]


def test_a_source_changes_no_figure_and_must_name_an_input():
    noted = load("laxapana", {"sources.penstock.rated_flow": "Gauged in 2012"})
    assert noted.inputs.sources == {"penstock.rated_flow": "Gauged in 2012"}
    assert noted.fingerprint == load("laxapana").fingerprint
    assert noted.is_published
    with pytest.raises(InputError, match=r"Did you mean penstock\.rated_flow"):
        load("laxapana", {"sources.penstock.rated_flwo": "Gauged"})


def test_the_chance_is_the_share_of_a_range_beyond_the_break_even():
    # A residual value depends on the rate, so with one the NPV's zero is not quite the IRR.
    study = example_of(study_class("kiriketi")).vary({"economics.residual_value": False})
    key, irr = "economics.discount_rate", study.appraisal.irr
    held = {axis.key: {"times": [1, 1]} for axis in ranges_of(study)}
    ranged = held | {key: {"from": float(irr) - 0.03, "to": float(irr) + 0.01}}
    cheap = study.vary({"uncertainty": ranged, key: float(irr) - 0.02})
    assert cheap.verdict.chance == approx(0.75, abs=1e-3)
    assert cheap.verdict.turns_on == key
    assert np.isclose(reachable_switch(cheap, key), irr, rtol=1e-4)
