"""What ``run`` answers, ``run --out`` records: its pages execute, and show the same checks."""

import re
from contextlib import suppress

import nbformat
import numpy as np
import pytest

from hydrolib import InputError, load
from hydrolib.display.shown import TABLES
from hydrolib.inputs.document import leaves
from hydrolib.inputs.ranges import Axis
from hydrolib.publish import chapters, editions, workers
from hydrolib.studies import CALCULATIONS, study_class
from hydrolib.studies.examples import example_of

pytestmark = pytest.mark.slow
#: Cases that once gave an answer and no record.
KNOWN = [
    ("laxapana", {"penstock.safety_factor": 4}),
    ("laxapana", {"losses.roughness": "50 mm", "penstock.rated_flow": "0.5 m3/s"}),
    ("run-of-river", {"site.headwater": "485 m"}),
]


def axes(study):
    for key, _ in leaves(study.inputs):
        with suppress(InputError, AttributeError):
            axis = Axis.of(study.inputs, key)
            if (
                np.isfinite(axis.base)
                and axis.base
                and not re.match("format_|uncertainty|prices.year", key)
            ):
                yield axis


def plausible(study, seed):
    """The study with six inputs at from half to twice their values, each of which it accepts."""
    generator, free, changes = np.random.default_rng(seed), list(axes(study)), {}
    for place in generator.permutation(len(free)):
        axis = free[place]
        value = axis.value(axis.clip(float(f"{axis.base * 2 ** generator.uniform(-1, 1):.3g}")))
        change = {axis.key: f"{value:~C}" if axis.unit else np.asarray(value).item()}
        with suppress(InputError):
            (varied := study.vary(change)).results()
            study, changes = varied, changes | change
        if len(changes) == 6:
            break
    print(changes)  # shown if the test fails
    return study


def recorded(study, folder):
    """Execute a record's pages as the builder does, and compare its checks with the JSON's."""
    study.given.save(inputs := folder / "inputs")
    checks = load(inputs).as_json()["checks"]
    texts = {
        page.replace("/", "-"): chapters.on_inputs(text, "inputs")
        for page, text in editions.record_pages(study).items()
    }
    rows = set()
    for page in workers.execute_all(texts, folder):
        if study.is_own or page == editions.COVER.replace("/", "-"):
            cells = nbformat.read(folder / f"{page}.ipynb", as_version=4).cells
            kept = [o.get("metadata", {}) for cell in cells for o in cell.get("outputs", [])]
            for table in (table for each in kept for table in each.get(TABLES, [])):
                if table["headers"][:2] == ["Check", "Outcome"]:
                    rows |= {(name, "pass" in outcome) for name, outcome, *_ in table["rows"]}
    assert rows == {(check["name"], check["passed"]) for check in checks}


def cases():
    """One quick case, and several more of every job for ``make exhaustive``."""
    for name in CALCULATIONS:
        for own in (False, True):
            for seed in range(3):
                marks = () if (name, own, seed) == ("kiriketi", True, 0) else pytest.mark.exhaustive
                yield pytest.param(name, own, seed, marks=marks)


def base(name, own):
    return example_of(study_class(name)) if own else study_class(name).published()


@pytest.fixture(autouse=True)
def _inputs_folder(tmp_path):
    (tmp_path / "inputs").mkdir()


@pytest.mark.parametrize(("name", "own", "seed"), list(cases()))
def test_plausible_inputs_have_a_record(name, own, seed, tmp_path):
    recorded(plausible(base(name, own), [seed, own]), tmp_path)


@pytest.mark.exhaustive
@pytest.mark.parametrize("own", [False, True])
@pytest.mark.parametrize(("name", "changes"), KNOWN)
def test_inputs_at_the_edge_of_a_formula_have_a_record(name, changes, own, tmp_path):
    recorded(base(name, own).vary(changes), tmp_path)
