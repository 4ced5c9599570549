"""The book's sources, and the editions that are cut from a chapter's text."""

import os
import posixpath
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import yaml

import hydrolib
from hydrolib.display.passages import cut, without_marks
from hydrolib.errors import BuildError, InputError, suggest
from hydrolib.publish.directives import directives

_PACKAGE = Path(hydrolib.__file__).parent
#: A wheel carries the sources inside the package; a checkout has them beside it.
SOURCES = _PACKAGE / "_sources" if (_PACKAGE / "_sources").is_dir() else _PACKAGE.parent
_LINK = re.compile(r"\[(?P<words>[^\]]*)\]\((?P<page>[\w./-]+)\.md(?P<anchor>(?:#[\w-]+)?)\)")
_HTML_LINK = re.compile(r'(?s)<a [^>]*?href="(?P<page>[\w./-]+)\.html[^>]*>(?P<words>.*?)</a>')


def contents() -> dict[str, Any]:
    """The book's ``_toc.yml``."""
    return yaml.safe_load((SOURCES / "_toc.yml").read_text(encoding="utf-8"))


def pages(toc: Any) -> Iterator[str]:
    """The pages of a table of contents, in order, as paths without a suffix."""
    for key, value in toc.items() if isinstance(toc, dict) else enumerate(toc):
        if key in ("root", "file"):
            yield value
        elif isinstance(value, dict | list):
            yield from pages(value)


def in_a_row(listed: Iterable[str]) -> dict[str, Any]:
    """A table of contents with no parts: a first page, and the rest numbered."""
    root, *rest = listed
    files = [{"file": page} for page in rest]
    return {"format": "jb-book", "root": root, "options": {"numbered": 1}, "chapters": files}


def numbers(toc: Mapping[str, Any]) -> dict[str, int]:
    """The number of each chapter that has one."""
    parts = toc.get("parts") or [{**toc.get("options", {}), "chapters": toc.get("chapters", [])}]
    numbered = pages([part["chapters"] for part in parts if part.get("numbered")])
    return {page: number for number, page in enumerate(numbered, start=1)}


def read(page: str) -> str:
    return (SOURCES / f"{page}.md").read_text(encoding="utf-8")


def named(name: str) -> str:
    """The page that an author names, as ``laxapana/penstock`` or by its file."""
    root = SOURCES.resolve()
    stem = name.removesuffix(".md")
    for file in (Path(f"{stem}.md"), root / "book" / f"{stem}.md", root / f"{stem}.md"):
        if os.path.isfile(file) and file.resolve().is_relative_to(root / "book"):  # noqa: PTH113
            return file.resolve().relative_to(root).with_suffix("").as_posix()
    known = [page.removeprefix("book/") for page in pages(contents())]
    raise InputError(
        f"{name}: is not a page of the book. {suggest(stem.removeprefix('book/'), known)}"
    )


def on_study(text: str, study: Any) -> str:
    """A chapter's text as it is executed for ``study``."""
    return without_marks(cut(text, study))


def is_notebook(text: str) -> bool:
    return text.startswith("---\njupytext:")


def without_solutions(text: str) -> str:
    """The student edition of a page."""
    lines, dropped, gate = text.splitlines(keepends=True), set[int](), None
    for each in directives(lines):
        in_rst = each.name == "eval-rst" and any(".. solution" in lines[n] for n in each.lines)
        if each.name.startswith("solution") or in_rst:
            dropped.update(each.lines)
        if each.name == "solution-start" and gate is None:
            gate = each.lines.start
        elif each.name == "solution-end" and gate is not None:
            dropped.update(range(gate, each.lines.stop))
            gate = None
    if gate is not None:
        raise BuildError(f"{lines[gate].strip()} has no {{solution-end}}.")
    return "".join(line for number, line in enumerate(lines) if number not in dropped)


def without_exercises(text: str) -> str:
    """A chapter as part of a record: no aims and no exercises."""
    lines = re.sub(r"(?ms)^## Exercises\n.*?(?=^## |\Z)", "", text).splitlines(keepends=True)
    aims = {n for each in directives(lines) if each.title == "In this chapter" for n in each.lines}
    return "".join(line for number, line in enumerate(lines) if number not in aims)


def _target(link: re.Match[str], page: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(page), link["page"]))


def with_links_within(text: str, page: str, kept: Collection[str], *, html: bool = False) -> str:
    """Turn each link to a page that is not ``kept`` into its words, in Markdown or in ``html``."""
    form = _HTML_LINK if html else _LINK
    return form.sub(lambda link: link[0] if _target(link, page) in kept else link["words"], text)


def opened_study(text: str) -> str | None:
    """The study or folder that a chapter opens, if it is about one."""
    found = re.search(r'(?m)^study = load\("([^"]+)"', text)
    return found[1] if found and is_notebook(text) else None


def on_inputs(text: str, folder: str) -> str:
    """A chapter whose first cell opens ``folder`` in place of the study."""
    return re.sub(r'(?m)^study = load\("[\w-]+"', f'study = load("{folder}"', text, count=1)
