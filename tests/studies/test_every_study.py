"""What holds for every study."""

import json

import numpy as np
import pytest
from pytest import approx

from hydrolib import load
from hydrolib.inputs.ranges import assumed_ranges
from hydrolib.studies import CALCULATIONS, NAMES, study_class
from hydrolib.studies.examples import example_of


@pytest.fixture(scope="module", params=NAMES)
def study(request):
    return study_class(request.param).published()


@pytest.fixture(scope="module", params=CALCULATIONS)
def calculation(request):
    return study_class(request.param).published()


def values(study):
    return {key: result["value"] for key, result in study.as_json()["results"].items()}


def test_every_entry_meets_its_verdict(study):
    assert study.record.failures == []
    assert all(entry.source for entry in study.record)
    assert all(entry.note for entry in study.record if entry.verdict != "reproduced")


def test_results_and_record_are_strict_json(study):
    content = [study.as_json(), [entry.as_json() for entry in study.record]]
    assert json.loads(json.dumps(content, allow_nan=False)) == content


def test_saved_inputs_give_the_same_study(study, tmp_path):
    study.given.save(tmp_path)
    saved = load(tmp_path)
    assert saved.is_published
    assert saved.fingerprint == study.fingerprint


def test_changed_ranges_and_notes_are_saved_with_the_comments(tmp_path):
    changes = {
        "uncertainty.economics.discount_rate": {"times": [0.9, 1.1]},
        "uncertainty.penstock.safety_factor": {"from": 2, "to": 3},
        "sources.penstock.rated_flow": "Gauged",
    }
    changed = load("laxapana", changes)
    changed.given.save(tmp_path)
    assert load(tmp_path).given.document == changed.given.document
    assert load(tmp_path).given.comments.keys() >= changed.given.comments.keys() > {"method"}


def test_the_corrected_method_is_every_switch_turned_on(study):
    switches = {f"errata.{name}": True for name, set_to in study.inputs.errata if set_to is None}
    if study.name == "victoria":  # it has no switch, but two rules that follow the method
        switches = {"operation.committed_peak": "best", "operation.firm_energy": "dependable"}
        # No printed energy stands in for the example's.
        study = example_of(type(study)).vary({"method": "published"})
    corrected = values(study.vary({"method": "corrected"}))
    assert values(study.vary(switches)) == approx(corrected)


def test_a_copy_that_shares_stages_equals_a_study_computed_afresh(calculation):
    calculation.checks()
    ranges = assumed_ranges(calculation.inputs)
    changes = {axis.key: axis.value(high) for axis, (_, high) in ranges.items()}
    copy, fresh = calculation.vary(changes), load(calculation.name, changes)
    assert values(copy) == approx(values(fresh))
    assert copy.as_json()["checks"] == fresh.as_json()["checks"]


def test_arrays_of_samples_decide_as_single_runs_do(study):
    ranges = {
        axis: np.array(ends)
        for axis, ends in assumed_ranges(study.inputs).items()
        if axis.key.startswith(study._broadcasts()) and not axis.rule.whole
    }
    together = study._sampled({axis.key: axis.value(ends) for axis, ends in ranges.items()})
    singly = [
        study.vary({axis.key: axis.value(ends[end]) for axis, ends in ranges.items()})
        for end in (0, 1)
    ]
    assert together.decision().value == approx([case.decision().value for case in singly])
