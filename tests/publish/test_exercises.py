"""``hydrolib exercises``, and what a chapter's exercises are made with."""

import re
import shutil
import subprocess
import sys

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrolib import Q
from hydrolib.display import agrees, draw, mark, worked
from hydrolib.display.exercises import variant
from hydrolib.publish.exercises import hand_exercises
from hydrolib.record import VerificationError
from hydrolib.studies import CALCULATIONS, study_class


def set_exercises(part, out, variants, seed=7):
    command = ["exercises", part, "--variants", variants, "--seed", seed, "--out", out]
    subprocess.run([sys.executable, "-m", "hydrolib", *map(str, command)], check=True)
    return {path.name: path.read_text("utf-8") for path in sorted((out / "sheets").iterdir())}


@given(st.integers(0, 2**32), st.integers(1, 1000))
def test_a_draw_lies_on_a_step_of_its_range(seed, student):
    with variant(seed, student, "any"):
        bore, jets = draw("1.8 m", "1.2 m", "2.4 m", "10 cm"), draw(4, 2, 6, 2)
    assert bore.m in np.arange(12, 25) / 10
    assert jets in (2, 4, 6)


@pytest.mark.parametrize(
    ("function", "said"),
    [
        (lambda bore: 0.7854 * bore**2, "Right"),
        (lambda bore: None, "gives nothing yet"),
        (lambda bore: 3.14 * bore**2, "should give 3.1416 m²"),
        (lambda bore: bore, "DimensionalityError"),
        (lambda bore: 1 / 0, "ZeroDivisionError"),
    ],
)
def test_a_students_function_is_marked(function, said):
    assert said in mark(function, lambda bore: np.pi * bore**2 / 4, [Q("2 m")]).text


def test_an_equation_can_give_its_own_answer():
    speed = worked("V = Q / A", ("m/s", 1), Q=(Q("6 m3/s"), "m3/s"), A=(Q("4 m2"), "m2"))
    assert speed.value == Q("1.5 m/s")
    alone = worked("V = Q / A", ("m/s", 1), Q=Q("6 m3/s"), A=Q("4 m2"))
    assert alone.latex == speed.latex
    assert worked("s = a / b", ("%", 0), a=1, b=4).value.m_as("") == 0.25


def test_a_changed_step_is_an_error_in_a_build_and_a_remark_in_a_notebook(monkeypatch):
    study = study_class("laxapana").published().corrected
    pairs = {"the speed": (Q("600 rpm"), study.machine.runner.speed)}
    monkeypatch.setattr("IPython.get_ipython", object)
    monkeypatch.setenv("HYDROLIB_BUILDING", "1")
    with pytest.raises(VerificationError, match=r"for the speed, 600.* here and 500"):
        agrees(study, pairs)
    monkeypatch.delenv("HYDROLIB_BUILDING")
    assert "differ" in agrees(study, pairs).text
    assert "the cells above give" in worked("x = 2 * a", (5, "", 0), a=2).latex


@pytest.mark.slow
@pytest.mark.parametrize("part", CALCULATIONS)
def test_each_student_has_own_numbers_and_no_answer(part, tmp_path):
    sheets = set_exercises(part, tmp_path / "set", 3)
    sections = [re.findall(r"(?s)<section>(.*?)</section>", text) for text in sheets.values()]
    assert list(sheets) == ["1.html", "2.html", "3.html"]
    assert len(sections[0]) == len(list(hand_exercises(part))) > 3
    assert all(len(set(versions)) == 3 for versions in zip(*sections, strict=True))
    for name, sheet in sheets.items():
        solved = (tmp_path / "set/solutions" / name).read_text("utf-8")
        assert 'class="hl-verdict"' in solved
        assert not re.search(r'class="hl-verdict"|\{eval\}|<script|<pre', sheet)
        assert not re.search(r"<m[io]>\\[a-z]|<mi>&</mi>", solved)  # LaTeX that was not understood
    rows = list(openpyxl.load_workbook(tmp_path / "set/key.xlsx")["Key"].values)[1:]
    assert len(rows) == sum(text.count('class="blank"') - 1 for text in sheets.values())
    assert all(isinstance(row[3], str) or np.isfinite(row[3]) for row in rows)


@pytest.mark.slow
@pytest.mark.exhaustive
def test_a_seed_gives_the_same_sheets_and_the_key_marks_pasted_answers(tmp_path):
    first = set_exercises("laxapana", tmp_path / "a", 2)
    assert set_exercises("laxapana", tmp_path / "b", 2) == first
    assert set_exercises("laxapana", tmp_path / "b", 2, seed=8) != first
    if not (office := shutil.which("soffice")):
        pytest.skip("LibreOffice, which recomputes the key, is not installed")
    book = openpyxl.load_workbook(tmp_path / "a/key.xlsx")
    rows = [row for row in book["Key"].iter_rows(min_row=2) if row[5].value]
    for row in rows:  # the first student is just inside each tolerance, and the second outside
        row[6].value = row[3].value + row[5].value * (0.9 if row[0].value == 1 else 1.1)
    rows[0][6].value = str(rows[0][6].value)  # as a form's export may hold it
    book.save(tmp_path / "pasted.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    converted = ["--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "marked"]
    subprocess.run([office, profile, *converted, tmp_path / "pasted.xlsx"], check=True)
    marks = openpyxl.load_workbook(tmp_path / "marked/pasted.xlsx", data_only=True)["Marks"]
    assert [row[1] for row in marks.values][1:] == [len(rows) // 2, 0]
