"""A page that crashes or warns fails the build, and nothing is served stale."""

import re

import nbformat
import pytest

from hydrolib import load
from hydrolib.errors import BuildError
from hydrolib.publish import chapters, workers
from hydrolib.publish.site import Site

HEADER = chapters.read("book/tools").partition("# The tools")[0]


def page(code, prose=""):
    return f"{HEADER}# Title\n\n```{{code-cell}} ipython3\n{code}\n```\n\n{prose}\n"


def execute(folder, text):
    assert list(workers.execute_all({"page": text}, folder)) == ["page"]
    return nbformat.read(folder / "page.ipynb", as_version=4)


@pytest.mark.parametrize("start", dict.fromkeys([workers.START, "spawn"]))
def test_outputs_and_values_reach_the_notebook(tmp_path, monkeypatch, start):
    monkeypatch.setattr(workers, "START", start)
    text = page("n = 6\nprint('a')\ndisplay(1)\nn * 7", "It is {eval}`n + 1` and {eval}`'*'`.")
    _, code, prose = execute(tmp_path, text).cells
    assert [o.get("text") or o.data["text/plain"] for o in code.outputs] == ["a\n", "1", "42"]
    assert re.sub("</?span[^>]*>", "", prose.source) == r"It is 7 and \*."


@pytest.mark.parametrize(
    ("code", "prose", "cause"),
    [
        ("1 / 0", "", "ZeroDivisionError"),
        ("def (", "", "SyntaxError"),
        ("import os; os._exit(0)", "", "died"),
        ("import numpy; numpy.log(0.0)", "", "RuntimeWarning"),
        ("import warnings; warnings.warn('old', DeprecationWarning)", "", "old"),
        ("import sys; print('grumble', file=sys.stderr)", "", "grumble"),
        ("class A:\n    def _repr_html_(self): 1 / 0\nA()", "", "ZeroDivisionError"),
        ("pass", "{eval}`missing`", "NameError"),
        ("pass", "{eval}`n := 1`\n\n```{code-cell} ipython3\nn\n```", "NameError"),
        ("pass", "{eval}`0.1 + 0.2`", "gives no text"),
    ],
)
def test_a_crash_or_a_warning_fails(tmp_path, monkeypatch, code, prose, cause):
    monkeypatch.setenv("HYDROLIB_STRICT", "1")
    with pytest.raises(BuildError, match=cause):
        execute(tmp_path, page(code, prose))


@pytest.mark.parametrize(
    "notice",
    [
        "import logging; logging.getLogger('matplotlib').warning('building the font cache')",
        "import warnings; warnings.warn('old', DeprecationWarning)",
        "import warnings; warnings.warn_explicit('note', UserWarning, 'other/library.py', 1)",
    ],
)
def test_another_librarys_notice_does_not_fail_a_users_build(tmp_path, monkeypatch, notice):
    monkeypatch.setenv("HYDROLIB_STRICT", "")
    (output,) = execute(tmp_path, page(f"{notice}\n6 * 7")).cells[1].outputs
    assert output.data["text/plain"] == "42"
    with pytest.raises(BuildError, match="RuntimeWarning"):
        execute(tmp_path, page("import numpy; numpy.log(0.0)"))


def test_a_formula_out_of_range_is_remarked_once_and_fails_nothing(tmp_path):
    warn = "warnings.warn(RangeWarning('The wall', 0.2, '≤', 0.1, 'm'))"
    code = f"import warnings\nfrom hydrolib import RangeWarning\n{warn}\n{warn}"
    (remark,) = execute(tmp_path, page(code)).cells[1].outputs
    assert "outside its range: The wall is 0.2 m" in remark.data["text/html"]


def test_a_sphinx_warning_fails(tmp_path, monkeypatch):
    monkeypatch.setenv("HYDROLIB_STRICT", "1")
    site = Site(tmp_path, {"format": "jb-book", "root": "page"})
    site.execute({"page": "# Title\n\n[A link](nowhere.md)\n"}, print)
    with pytest.raises(BuildError, match="nowhere"):
        site.render(tmp_path / "html")


def test_a_change_in_the_data_is_never_served_stale(tmp_path):
    load("laxapana").given.save(tmp_path / "inputs")
    text = page('from hydrolib import load\nstudy = load("inputs")\nprint(study.outage.duration.m)')
    assert execute(tmp_path, text).cells[1].outputs[0].text == "330.0\n"
    schedule = tmp_path / "inputs" / "schedule.csv"
    schedule.write_text(schedule.read_text().replace("Commission,30", "Commission,31"))
    assert execute(tmp_path, text).cells[1].outputs[0].text == "331.0\n"


def test_a_changed_step_fails_a_build_and_is_followed_in_a_draft(tmp_path):
    source = chapters.read("book/laxapana/penstock")
    welded = source.replace("stress = pipe.", "stress = 0.85 * pipe.", 1)
    assert welded != source
    with pytest.raises(BuildError, match="--draft") as failure:
        execute(tmp_path, welded)
    assert "Traceback" not in str(failure.value)
    list(workers.execute_all({"page": welded}, tmp_path, draft=True))
    cells = nbformat.read(tmp_path / "page.ipynb", as_version=4).cells
    (steel,) = re.findall(r"One new penstock takes <[^>]*>([\d,]+)", str([c.source for c in cells]))
    assert 1.1 < int(steel.replace(",", "")) / 2356 < 1 / 0.85 + 0.02
    assert "differ from the library" in str([cell.get("outputs") for cell in cells])
