"""Sphinx, kept running, to set one page at a time as the book sets it.

The live page and the exercise sheets cannot wait seconds for a whole site. They get the article
alone, without the theme around it.
"""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import nbformat
from jupyter_book.config import get_final_config
from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.environment.collectors.toctree import TocTreeCollector
from sphinx.errors import SphinxError
from sphinx.util.docutils import docutils_namespace, patch_docutils

from hydrolib.errors import BuildError
from hydrolib.publish import chapters
from hydrolib.publish.site import configure

_ROOT, _PAGE = "index", "page"


class _Articles(StandaloneHTMLBuilder):
    """Keeps the body of the page, and writes no file."""

    chapter: int | None = None
    body = ""

    def write(self, *_: Any, **__: Any) -> None:
        self.prepare_writing({_PAGE})
        self.write_doc(_PAGE, self.env.get_and_resolve_doctree(_PAGE, self))

    def handle_page(self, pagename: str, addctx: dict[str, Any], *_: Any, **__: Any) -> None:
        self.body = addctx["body"]

    def finish(self) -> None: ...


def _number(app: Any, env: Any) -> list[str]:
    """Number the page as its chapter, and from that its equations and exercises."""
    env._pickled_doctree_cache.clear()  # or Sphinx would number the last page's, which it keeps
    chapter, headings = app.builder.chapter, env.toc_secnumbers.pop(_PAGE, {})
    if chapter:
        env.toc_secnumbers[_PAGE] = {name: first and (chapter,) for name, first in headings.items()}
    return TocTreeCollector().assign_figure_numbers(env)


def setup(app: Any) -> dict[str, bool]:
    app.add_builder(_Articles, override=True)
    app.connect("env-get-outdated", lambda *_: [_PAGE])
    app.connect("env-get-updated", _number)
    return {"parallel_read_safe": True}


class Press:
    def __init__(self, app: Any) -> None:
        self._app = app

    def article(self, notebook: Any, chapter: int | None = None) -> str:
        """An executed notebook as HTML. With ``chapter``, its parts are numbered as that one's."""
        notebook.metadata.setdefault("language_info", {"name": "python"})
        nbformat.write(notebook, Path(self._app.srcdir, f"{_PAGE}.ipynb"))
        self._app.builder.chapter = chapter
        try:
            with warnings.catch_warnings(action="ignore"):  # Sphinx's extensions, of each other
                self._app.builder.build([_PAGE])
        except SphinxError as error:
            raise BuildError(f"The page could not be made: {error}") from None
        return re.sub(r'( href="[\w./-]+)\.md(?=[#"])', r"\1.html", self._app.builder.body)


@contextmanager
def press(scratch: Path) -> Iterator[Press]:
    """Sphinx changes docutils for the whole process, until this ends."""
    configure(scratch, chapters.in_a_row([_ROOT, _PAGE]))
    (scratch / f"{_ROOT}.md").write_text("# Index\n", encoding="utf-8")
    nbformat.write(nbformat.v4.new_notebook(), scratch / f"{_PAGE}.ipynb")
    overrides = {"external_toc_path": str(scratch / "_toc.yml"), "latex_individualpages": False}
    config, _ = get_final_config(user_yaml=scratch / "_config.yml", cli_config=overrides)
    config["extensions"].append(__name__)
    config["myst_all_links_external"] = True  # the other pages are not here
    made = scratch / "_build"
    with patch_docutils(None), docutils_namespace():
        yield Press(Sphinx(scratch, None, made / "html", made, "html", config, None, None))
