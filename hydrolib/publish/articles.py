"""What the built pages say, without their theme: for the search, notebooks, PDF and Word."""

import json
import posixpath
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup

_FURNITURE = ".headerlink, .hl-switch, .tag_folded > .cell_input, .toctree-wrapper, [hidden]"
_PASSAGES = ["h1", "h2", "h3", "h4", "p", "li", "dt", "dd", "tr", "figcaption", "summary"]


def parsed(markup: str) -> Any:
    return BeautifulSoup(markup, "html.parser")


def bare(markup: str) -> Any:
    """An article as a reader first sees it."""
    text = parsed(markup)
    for part in text.select(f"{_FURNITURE}, .hl-explorer label, script, style"):
        part.extract()
    return text


def article(folder: Path, page: str, without: Iterable[str] = ()) -> Any:
    """The text of a built page, ``without`` some of its markup."""
    markup = (folder / f"{page}.html").read_text(encoding="utf-8")
    for part in without:
        markup = markup.replace(part, "", 1)
    return bare(markup[markup.index("<article") : markup.rindex("</article>")]).article


def mathematics(part: Any) -> tuple[str, str]:
    """The LaTeX of a formula in an article, and its number in brackets, if it has one."""
    number = "".join(tag.get_text() for tag in part.select(".eqno"))
    latex = part.get_text().replace(number, "", 1).strip()[2:-2].strip()
    # Sphinx wraps whatever has more than one line.
    return re.sub(r"(?s)^\\begin\{split\}(\\begin.*)\\end\{split\}$", r"\1", latex), number


def units_as_text(latex: str) -> str:
    """For typesetters that slant a unit's letters, or leave a gap after the comma of thousands."""

    def upright(found: re.Match[str]) -> str:
        return re.sub(r"(?<![\\A-Za-z])[A-Za-z/]+", r"\\text{\g<0>}", found[1])

    return re.sub(r"\\mathrm(\{[^{}]*\})", upright, latex).replace("{,}", r"\text{,}")


def _symbols(latex: str) -> str:
    """Mathematics in a sentence as plain text, or an ellipsis if it is more than symbols."""

    def letter(found: re.Match[str]) -> str:
        case = "CAPITAL" if found[1].istitle() else "SMALL"
        return unicodedata.lookup(f"GREEK {case} LETTER {found[1].replace('mbda', 'mda')}")

    try:
        text = re.sub(r"\\(?:mathrm|text|var)|\\[ ,;()]|[{}]", "", latex)
        return re.sub(r"\\([A-Za-z]*)", letter, text)
    except KeyError:
        return "…"


def _passages(text: Any) -> Iterator[tuple[str, str, bool]]:
    """The anchor and the words of each paragraph, row and caption, and whether it is a heading."""
    for part in text.select(".cell_input, div.math, pre, .section-number"):
        part.extract()
    for math in text.select("span.math"):
        math.string = _symbols(math.get_text())
    for part in text.find_all(_PASSAGES):
        if part.name == "tr":
            cells = filter(None, (cell.get_text(" ", strip=True) for cell in part("td")))
            words = " · ".join(cells)
        elif part.find_parent("tr") or part.find(_PASSAGES):
            continue
        else:
            words = part.get_text()
        marked = part if part.get("id") else part.find(id=True) or part.find_parent(id=True)
        if words := " ".join(words.split()):
            yield marked["id"] if marked else "", words, part.name.startswith("h")


def write_search_index(folder: Path, pages: Iterable[str]) -> None:
    """Write what ``book/_static/searchtools.js`` searches. Its first passage is a page's title."""
    index = {page: list(_passages(article(folder, page))) for page in pages}
    listed = json.dumps(index, ensure_ascii=False, separators=(",", ":"))
    (folder / "searchindex.js").write_text(f"var PASSAGES = {listed};\n", encoding="utf-8")


def _anchor(page: str, name: str = "") -> str:
    return f"{page.replace('/', '-')}--{name}"


def joined(folder: Path, root: str, parts: Mapping[str, list[str]]) -> Any:
    """All pages as one document, unfolded, with its contents after the opening of the first.

    ``parts`` maps each part's caption, which may be empty, to its pages.
    """
    document = parsed('<main><nav class="hl-contents"><p class="hl-heading">Contents</p></nav>')
    contents = document.nav
    for caption, pages in [("", [root]), *parts.items()]:
        if caption:
            contents.append(document.new_tag("p", attrs={"class": "hl-part"}, string=caption))
        for page in pages:
            document.main.append(text := article(folder, page))
            for part in text(id=True):
                part["id"] = _anchor(page, part["id"])
            text.h1["id"] = _anchor(page)
            for link in text("a", href=re.compile(r"^(?![a-z]+:)")):
                file, _, name = link["href"].partition("#")
                target = posixpath.normpath(posixpath.join(page, "..", file)) if file else page
                link["href"] = f"#{_anchor(target.removesuffix('.html'), name)}"
            for image in text("img", src=re.compile(r"^(?![a-z]+:)")):
                image["src"] = (folder / page).parent.joinpath(image["src"]).resolve().as_uri()
            if page != root:
                line = contents.append(document.new_tag("p"))
                line.append(document.new_tag("a", href=f"#{_anchor(page)}", string=text.h1.text))
            if caption and page == pages[0]:
                text.insert(0, document.new_tag("p", attrs={"class": "hl-part"}, string=caption))
    if second := document.article.select_one("section > section"):
        second.insert_before(contents)
    else:
        document.article.insert_after(contents)
    anchors = {f"#{part['id']}" for part in document(id=True)}
    for link in document("a", href=re.compile("^#")):
        if link["href"] not in anchors:
            del link["href"]
    for fold in document("details"):
        fold["open"] = ""
    return document
