"""What is cut from a chapter's text: the student edition, a download, and a what-if's record."""

import re

import jupytext
import nbformat
import pytest
from pypdf import PdfReader

from hydrolib import load
from hydrolib.errors import BuildError
from hydrolib.publish import chapters, editions, workers
from hydrolib.publish.articles import bare
from hydrolib.publish.notebooks import portable
from hydrolib.publish.press import press

HEADER = chapters.read("book/tools").partition("\n---\n")[0] + "\n---\n\n"
CELL = "```{code-cell} ipython3\nprint('spoiler')\n```"
#: Each form of solution. ``@`` is its exercise's label.
FORMS = [
    "```{solution} @\nspoiler\n```",
    "`````{solution} @\n\n```python\nspoiler\n```\n\n```\nx\n```\n\nspoiler\n`````",
    ":::{solution} @\nspoiler\n\n```{note}\nspoiler\n```\n\nspoiler\n:::",
    "~~~ {solution} @\nspoiler\n~~~",
    "````{note}\nkept\n\n```{solution} @\nspoiler\n```\n````",
    "- kept\n\n  ```{solution} @\n  spoiler\n  ```",
    "> kept\n>\n> :::{Solution} @\n> spoiler\n> :::",
    "```{eval-rst}\n.. solution:: @\n\n   spoiler\n```",
    f"```{{solution-start}} @\n```\n\nspoiler\n\n{CELL}\n\n```{{solution-end}}\n```",
    f"::::{{solution-start}} @\n:class: dropdown\n::::\n\n{CELL}\n\n````{{solution-end}}\n\n````",
]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_solution_is_removed_and_nothing_else(form):
    text = chapters.without_solutions(f"before\n\n{form}\n\nafter\n")
    assert re.findall(r"spoiler|(?i:solution)|before|kept|after", text) == re.findall(
        "before|kept|after", f"before {form} after"
    )


def test_an_example_of_the_syntax_stays_and_an_open_solution_is_an_error():
    example = "````markdown\n```{solution} label\nHow to write one.\n```\n````\n"
    assert chapters.without_solutions(example) == example
    with pytest.raises(BuildError, match="has no"):
        chapters.without_solutions("```{solution-start} label\n```\n\nspoiler\n")


@pytest.mark.slow
def test_the_student_edition_holds_no_solution_in_any_file(tmp_path, monkeypatch, browser_path):
    set_ = [f"```{{exercise}}\n:label: @\nThe task.\n```\n\n{form}" for form in FORMS]
    body = "\n\n".join(text.replace("@", f"task-{n}") for n, text in enumerate(set_))
    monkeypatch.setattr(chapters, "read", lambda page: f"{HEADER}# Title\n\n{body}\n")

    def holding(solutions):
        out = tmp_path / "out"
        editions.build_book(out, print, only=["book/set"], solutions=solutions, pdf=True)
        files = {path.name: path.read_bytes() for path in out.rglob("*") if path.is_file()}
        pages = PdfReader(out / "book.pdf").pages
        files["book.pdf"] = " ".join(page.extract_text() for page in pages).encode()
        ours = {"set.html", "set.ipynb", "searchindex.js", "book.pdf"}
        assert all(b"The task" in files[name] for name in ours)
        return {name for name, content in files.items() if re.search(rb"\bspoiler\b", content)}

    assert holding(True) == {"set.html", "set.ipynb", "searchindex.js", "book.pdf"}
    assert holding(False) == set()


def downloaded(text, folder):
    list(workers.execute_all({"page": text}, folder))
    executed = nbformat.read(folder / "page.ipynb", as_version=4)
    with press(folder / "press") as running:
        notebook = portable(executed, bare(running.article(executed, 4)), "book/part/page")
    nbformat.validate(notebook)
    return notebook


def test_a_download_computes_only_the_paragraphs_that_hold_a_value(tmp_path):
    text = f"""{HEADER}# Title

```{{code-cell}} ipython3
:tags: [given, remove-input]

from hydrolib.display.shown import Shown
jets = 3
Shown('<a href="../record/errata.html#slip">The slip</a>', "")
```

Plain, as in {{eq}}`area` and [elsewhere](other.md).

$$
A = 1

$$ (area)

It has {{eval}}`jets * 2` needles.

::::{{exercise}} Jets
:label: jets

Count them.

:::{{hint}}
There are {{eval}}`jets`.
:::
::::
"""
    _, given, plain, sentence, exercise, hint = downloaded(text, tmp_path).cells
    assert given.metadata.jupyter.source_hidden
    assert ">The slip</div>" in given.outputs[0].data["text/html"]
    assert plain.source == "Plain, as in (4.1) and elsewhere.\n\n$$\nA = 1\n\\tag{4.1}\n$$"
    assert exercise.source == "### Exercise 4.1 (Jets)\n\nCount them."
    shown = [cell.outputs[0].data["text/markdown"] for cell in (sentence, hint)]
    assert shown == ["It has 6 needles.", "> **Hint**\n>\n> There are 3."]
    names = {"jets": 4}
    exec(sentence.source.replace("\nprose(", "\nsaid = prose("), names)
    assert repr(names["said"]) == "It has 8 needles."


def test_a_download_keeps_every_cell_in_its_place_and_text_as_text(tmp_path):
    text = f"""{HEADER}# Title

```{{code-cell}} ipython3
:tags: [remove-cell]

name = "*a* $5 <b>"
```

| Plant | O&M |
| --- | --- |
| {{eval}}`name` | $x_1$ |

1. A cost of \\$3, in `a_b`, by [a paper](https://example.org/a).
   - 2 \\* 3 \\* 4

H{{sub}}`2`O
: Water

```{{code-cell}} ipython3
:tags: [remove-input, remove-output]

print("last")
```
"""
    _, first, table, listed, last = downloaded(text, tmp_path).cells
    assert (first.source, last.source) == ('name = "*a* $5 <b>"', 'print("last")')
    assert "| {eval}`name` | $x_1$ |" in table.source
    assert r"| \*a\* <span>$</span>5 \<b\> |" in table.outputs[0].data["text/markdown"]
    assert "| Plant | O&M |" in table.source
    assert listed.source.split() == [
        *["1.", "A", "cost", "of", "<span>$</span>3,", "in", "`a_b`,", "by", "[a"],
        *["paper](https://example.org/a).", "-", "2", r"\*", "3", r"\*", "4"],
        *["**H<sub>2</sub>O**", "Water"],
    ]


def test_a_chapter_that_cannot_tell_a_what_if_gives_way_to_its_sheet(monkeypatch):
    study, page = load("laxapana", {"economics.life": 30}), "book/laxapana/penstock"
    assert "In its place" not in editions.record_pages(study)[page]
    monkeypatch.setattr(type(study), "omitted_chapters", ("penstock",))
    text = editions.record_pages(study)[page]
    assert "In its place" in text
    assert 'load("laxapana", {"method": "corrected"})' in text
    cells = [c for c in jupytext.reads(text, fmt="md:myst").cells if c.cell_type == "code"]
    assert all("remove-input" in cell.metadata.tags for cell in cells)
