"""The form, the changes that the server holds, and the marking of what has changed."""

import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrolib import InputError, load
from hydrolib.inputs.document import leaves
from hydrolib.inputs.schema import Loaded
from hydrolib.live.changes import marked
from hydrolib.live.contents import Place
from hydrolib.live.draft import Draft, settle
from hydrolib.live.form import sections
from hydrolib.live.jobs import Jobs
from hydrolib.live.saving import stamp
from hydrolib.studies import CALCULATIONS, study_class
from hydrolib.studies.examples import example_of

FINANCE = {"debt_share": "70 %", "interest": "7 %", "tenor": 15}


def fields(study):
    return {field["key"]: field for section in sections(study, "") for field in section["fields"]}


@pytest.fixture
def jobs(tmp_path):
    (tmp_path / "scratch/dropped-1").mkdir(parents=True)
    return Jobs(tmp_path / "scratch", press=None, send=lambda message: None)


def started(jobs, name, folder):
    jobs.start(name, folder)
    return Place(str(folder / "inputs.toml"), "book/record/run"), stamp(load(folder).given)


@pytest.mark.parametrize("name", CALCULATIONS)
def test_every_input_has_a_field_that_takes_back_what_it_shows(name):
    for study in (load(name), example_of(study_class(name)).vary({"finance": FINANCE})):
        shown, parts = fields(study), {section["key"] for section in sections(study, "")}
        inputs = dict(leaves(study.given.as_read))
        assert inputs.keys() - shown.keys() - parts == {"format_version", "study"}
        assert all(shown[k]["file"] for k, value in inputs.items() if isinstance(value, Loaded))
        typed = {key: field["value"] for key, field in shown.items() if field["value"] is not None}
        assert len(typed) > 30
        assert study.vary(typed).given.canonical == study.given.canonical


@pytest.mark.parametrize("name", CALCULATIONS)
def test_every_table_is_the_same_when_it_is_written_from_its_grid(name, jobs, tmp_path):
    place, _ = started(jobs, name, tmp_path / "mine")
    study = load(tmp_path / "mine")
    tables = {key: field for key, field in fields(study).items() if field.get("file") == "table"}
    assert tables
    for key, field in tables.items():
        is_file = isinstance(dict(leaves(study.inputs)).get(key), Loaded)
        rows = jobs.preview(place, {}, key, field["value"] if is_file else None)["rows"]
        assert any(rows)
        if is_file:
            copy = jobs.scratch / f"{key}.csv"
            copy.write_text("\n".join(",".join(f'"{c}"' for c in row) for row in rows), "utf-8")
            assert study.vary({key: copy}).fingerprint == study.fingerprint


@pytest.mark.parametrize("name", CALCULATIONS)
def test_a_folder_saved_in_place_is_the_changed_study_with_its_comments(name, jobs, tmp_path):
    place, began = started(jobs, name, folder := tmp_path / "mine")
    study = load(folder)
    first, *_, last = study.inputs.uncertainty
    changes = {"finance": FINANCE, "finance.tenor": "12", "project.name": "Tom's"}
    changes |= {f"uncertainty.{first}": {"times": [0.9, 1.1]}, f"uncertainty.{last}": None}
    changes |= {"uncertainty.finance.interest": {"from": "5 %", "to": "9 %"}}
    changes |= {"sources.finance.interest": "A bank"}
    expected = study.vary(changes).given.canonical
    jobs.save(place, changes, began, None)
    saved = load(folder).given
    assert saved.canonical == expected
    kept = {k: v for k, v in study.given.comments.items() if not k.startswith("uncertainty.")}
    assert kept.items() <= saved.comments.items()


def test_a_save_in_place_that_fails_leaves_the_folder_as_it_was(jobs, tmp_path, monkeypatch):
    place, began = started(jobs, "laxapana", folder := tmp_path / "mine")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    (jobs.scratch / "dropped-1/profile.csv").write_bytes(before[folder / "profile.csv"])

    def no_room(*_):
        raise OSError(28, os.strerror(28))

    monkeypatch.setattr("pathlib.Path.replace", no_room)
    with pytest.raises(InputError, match="no room"):
        jobs.save(place, {"penstock.profile": "dropped-1/profile.csv"}, began, None)
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@given(st.dictionaries(st.sampled_from(["a.x", "a.y", "b.x", "c"]), st.booleans()), st.booleans())
def test_just_the_bad_changes_are_refused_whether_or_not_the_error_names_them(pending, named):
    def attempt(changes):
        for key in (key for key, good in changes.items() if not good):
            raise InputError(f"{key}: is bad." if named else "Something is bad.")
        return changes

    applied, faults, outcome = settle({}, pending, attempt)
    assert outcome == applied == {key: True for key, good in pending.items() if good}
    assert faults.keys() == pending.keys() - applied.keys()


def test_two_values_that_need_each_other_are_applied_beside_a_bad_one():
    pair = {"river.gauge_catchment": "150 km2", "river.site_catchment": "120 km2"}
    applied, faults, _ = settle({}, pair | {"site.headwater": "3 kg"}, load("run-of-river").vary)
    assert (applied, list(faults)) == (pair, ["site.headwater"])


def test_removing_a_section_drops_the_changes_within_it():
    draft = Draft()
    for changes in ({"finance": FINANCE}, {"finance.tenor": "9"}, {"finance": None}):
        draft.edit(changes)
    assert draft.pending == {"finance": None}
    draft.undo()
    assert draft.pending == {"finance": FINANCE, "finance.tenor": "9"}


def test_a_what_if_that_a_chapter_cannot_tell_gets_its_sheet(monkeypatch):
    study, place = load("laxapana"), Place(None, "book/laxapana/penstock")
    assert "## Exercises" in place.text(study)
    monkeypatch.setattr(type(study), "omitted_chapters", ("penstock",))
    assert "sheet of an owner's report" in place.text(study)


def test_only_the_words_that_differ_are_marked():
    old = ["<p>It gives 3 MW.</p>", "<p>Same.</p>"]
    new = ["<p>It gives 4 MW.</p>", "<p>Same.</p>", "<p>New</p>"]
    assert list(marked(old, new)) == [
        "<p>It gives <mark>4</mark> MW.</p>",
        "<p>Same.</p>",
        "<p><mark>New</mark></p>",
    ]
