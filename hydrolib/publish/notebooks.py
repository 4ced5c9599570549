"""A built page as a notebook for plain Jupyter, in which the prose follows the inputs.

The prose is read from the page, so the two hold the same words and numbers. The code is the
executed chapter's.
"""

import copy
import itertools
import re
from collections.abc import Iterator
from typing import Any

from markdownify import ATX, MarkdownConverter
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from hydrolib.display.passages import as_markdown, filled
from hydrolib.display.shown import STYLE, TABLES
from hydrolib.publish.articles import mathematics
from hydrolib.publish.chapters import with_links_within

_NOTICE = (
    "*To use other inputs, edit the first cell and run all cells. The text, the tables, the "
    "equations and the figures then follow your inputs.*"
)


class _Markdown(MarkdownConverter):
    """Plain Markdown, but for an ``{eval}`` in the place of each computed value."""

    def escape(self, text: str, parent_tags: Any) -> str:
        return re.sub(r"[\\`*_\[\]<>$|~{]|&(?=#?\w+;)", r"\\\g<0>", text)

    def convert_a(self, el: Any, text: str, parent_tags: Any) -> str:
        is_outside = re.match("[a-z]+:", el.get("href", ""))  # a notebook stands alone
        return super().convert_a(el, text, parent_tags) if is_outside else text

    def convert_span(self, el: Any, text: str, parent_tags: Any) -> str:
        if el.has_attr("data-eval"):
            return f"{{eval}}`{el['data-eval']}`"
        return f"${mathematics(el)[0]}$" if _is(el, "math") else text

    def convert_p(self, el: Any, text: str, parent_tags: Any) -> str:
        if _is(el, "admonition-title"):
            text = " ".join(text.split())
            text = f"### {text}" if _is(el.parent, "exercise") else f"**{text}**"
        return super().convert_p(el, text, parent_tags)

    def convert_dt(self, el: Any, text: str, parent_tags: Any) -> str:
        return f"\n\n**{text.strip()}**\n\n"

    def convert_dd(self, el: Any, text: str, parent_tags: Any) -> str:
        return super().convert_div(el, text, parent_tags)

    def convert_div(self, el: Any, text: str, parent_tags: Any) -> str:
        if _is(el, "math"):
            latex, number = mathematics(el)
            tag = f"\n\\tag{{{number.strip('()')}}}" if number else ""
            return f"\n\n$$\n{latex}{tag}\n$$\n\n"
        plain = super().convert_blockquote if _is(el, "admonition") else super().convert_div
        return plain(el, text, parent_tags)


def _is(part: Any, kind: str) -> bool:
    return kind in part.get("class", [])


def _blocks(part: Any) -> Iterator[Any]:
    """The headings, paragraphs, boxes and code cells of a page, in order."""
    for child in part.find_all(recursive=False):
        if child.name == "section" or _is(child, "exercise") or _is(child, "solution"):
            yield from _blocks(child)
        else:
            yield child


def _text_cells(blocks: list[Any]) -> Iterator[Any]:
    """Paragraphs with values become a cell that writes them, and the rest stay Markdown."""
    converter = _Markdown(heading_style=ATX, bullets="-", sub_symbol="<sub>", sup_symbol="<sup>")
    for computed, run in itertools.groupby(blocks, lambda block: bool(block.select("[data-eval]"))):
        parts = list(run)
        source = "\n\n".join(filter(None, (converter.convert_soup(p).strip() for p in parts)))
        spans = (span for part in parts for span in part.select("[data-eval]"))
        values = {span["data-eval"]: as_markdown(span.get_text()) for span in spans}
        now = filled(source, values.__getitem__).markdown
        if computed:
            quoted = repr(source) if '"""' in source else f'r"""\n{source}\n"""'
            yield new_code_cell(
                f"from hydrolib.display import prose\n\nprose({quoted}, globals())",
                metadata={"jupyter": {"source_hidden": True}, "tags": ["prose"]},
                outputs=[new_output("display_data", {"text/markdown": now})],
            )
        elif now:
            yield new_markdown_cell(now)


def _code_cell(executed: Any) -> Any:
    cell = copy.deepcopy(executed)
    cell.metadata.pop("mystnb", None)
    tags = cell.metadata.get("tags", [])
    if {"hide-input", "remove-input"} & set(tags) and "parameters" not in tags:
        cell.metadata.jupyter = {"source_hidden": True}
    return cell


def portable(executed: Any, article: Any, page: str) -> Any:
    """The notebook of a page and its ``article``, with its outputs and no link to another page."""
    code = (_code_cell(cell) for cell in executed.cells if cell.cell_type == "code")
    cells: list[Any] = []
    for is_code, run in itertools.groupby(_blocks(article), lambda block: _is(block, "cell")):
        blocks = list(run)
        cells += [next(code) for _ in blocks] if is_code else _text_cells(blocks)
    if any("parameters" in cell.metadata.get("tags", []) for cell in cells):
        cells.insert(int(cells[0].cell_type == "markdown"), new_markdown_cell(_NOTICE))
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    for count, cell in enumerate((cell for cell in cells if cell.cell_type == "code"), start=1):
        for counted in (cell, *(o for o in cell.outputs if "execution_count" in o)):
            counted.execution_count = count
    outputs = [o for cell in cells for o in cell.get("outputs", []) if "data" in o]
    for output in outputs:
        output.metadata.pop(TABLES, None)
    for number, data in enumerate(o.data for o in outputs if "text/html" in o.data):
        markup = with_links_within(data["text/html"], page, (), html=True)
        data["text/html"] = markup if number else STYLE + markup
    kept = {key: executed.metadata[key] for key in ("kernelspec", "language_info")}
    return new_notebook(cells=cells, metadata=kept)
