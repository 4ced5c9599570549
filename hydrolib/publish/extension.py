"""A Sphinx extension with the book's repairs to its tool chain."""

import ast
import html
import os
import re
from pathlib import Path
from typing import Any

from docutils import nodes

from hydrolib.publish import reference
from hydrolib.publish.articles import write_search_index

#: As in :mod:`hydrolib.display.agreement`, whose imports would cost Sphinx two seconds.
BUILDING = "HYDROLIB_BUILDING"
CODE_SWITCH = '<label class="hl-switch"><input type="checkbox"> Show all the code</label>'


def _link_to_notebooks(app: Any, page: str, source: list[str]) -> None:
    # A page links to a chapter's Markdown, and the chapter comes here as an executed notebook.
    folder = Path(app.srcdir, page).parent

    def link(found: re.Match[str]) -> str:
        executed = f"{found[1]}.ipynb"
        return f"]({executed}" if (folder / executed).is_file() else found[0]

    source[0] = re.sub(r"\]\(([\w./-]+)\.md(?=[#)])", link, source[0])


def _fold_code(app: Any, tree: Any) -> None:
    # The cell gets no switch of its own, and obeys the page's.
    for cell in tree.findall(nodes.container):
        if cell.get("hide_mode") == "input":
            del cell["hide_mode"]
            cell["classes"] = [name.replace("hide-input", "folded") for name in cell["classes"]]


def _values_as_text(app: Any, tree: Any) -> None:
    # In a stock build, an {eval} shows a string's repr, in which a no-break space is \xa0.
    for node in tree.findall(nodes.inline):
        if "text_plain" in node["classes"] and node.rawsource.startswith(("'", '"')):
            node[:] = [nodes.Text(ast.literal_eval(node.rawsource))]


def _add_switch(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    if "tag_folded" in context.get("body", ""):
        context["body"] = context["body"].replace("</h1>", f"</h1>{CODE_SWITCH}", 1)


def _escape_titles(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    # The theme takes these as text from a heading, maybe a user's, and writes them as markup.
    for key in {"pagetitle", "root_title"} & set(context):
        context[key] = html.escape(context[key])


def _own_search(app: Any) -> None:
    app.builder.search = False  # Sphinx's would show hidden code, and misses what cells display


def _search_page(app: Any) -> list[tuple[str, dict[str, Any], str]]:
    return [("search", {}, "search.html")]


def _write_search_index(app: Any, error: Any) -> None:
    if error is None and app.builder.name == "html":
        Path(app.outdir, "_static", "language_data.js").write_bytes(b"")  # of Sphinx's search
        write_search_index(Path(app.outdir), app.env.collect_relations())


def _drop_thebe(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    # The book has no live cells, and their loader, added twice, raises an error on every page.
    context["script_files"] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename}{script.attributes}"
    ]


def setup(app: Any) -> dict[str, bool]:
    # Kernels inherit it, so a chapter that differs from its study fails a stock build too.
    os.environ[BUILDING] = "1"
    app.connect("builder-inited", _own_search)
    app.connect("html-collect-pages", _search_page)
    app.connect("build-finished", _write_search_index)
    app.connect("html-page-context", _escape_titles, priority=900)
    app.connect("source-read", _link_to_notebooks)
    app.connect("doctree-read", _fold_code)
    app.connect("doctree-read", _values_as_text)
    app.connect("html-page-context", _add_switch)
    app.connect("html-page-context", _drop_thebe, priority=900)
    app.connect("autodoc-process-docstring", reference.hide_colons, priority=100)
    app.connect("autodoc-process-docstring", reference.finish, priority=900)
    app.connect("autodoc-process-signature", reference.plain_signature)
    app.connect("autodoc-skip-member", reference.skip_fields)
    return {"parallel_read_safe": True}
