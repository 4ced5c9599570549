"""Execute pages and render them as HTML that needs no network."""

import html
import json
import os
import shutil
import sys
from collections.abc import Callable, Mapping
from contextlib import closing
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import nbformat
import yaml

from hydrolib.display.shown import STYLES
from hydrolib.errors import BuildError
from hydrolib.publish import chapters
from hydrolib.publish.articles import article, joined
from hydrolib.publish.execute import html_outputs, is_strict, number_captions
from hydrolib.publish.notebooks import portable
from hydrolib.publish.programs import run
from hydrolib.publish.workers import execute_all

#: Of MathJax's many builds, the one that pages load and the parts that it may ask for.
_MATHJAX = ["tex-chtml.js", "output/chtml", "input/tex/extensions", "ui", "a11y"]
_RENDER = (
    "import json, sys; sys.path[0] = sys.argv[2]; from jupyter_book.sphinx import build_sphinx;"
    "sys.exit(build_sphinx(**json.loads(sys.argv[1])) or 0)"
)
_IMPORTED_FROM = Path(__file__).parents[2]
#: The theme writes a title as markup in some places, so it never sees a user's.
_TITLE = "HYDROLIB-TITLE"


def configure(source: Path, toc: Mapping[str, Any], title: str = "") -> str:
    """Write the book's settings for pages that come executed, and give their title.

    With a ``title`` they are a record, and not the book.
    """
    shutil.copytree(chapters.SOURCES / "book" / "_static", source / "book" / "_static")
    shutil.copy(STYLES, source / "book" / "_static")
    config = yaml.safe_load((chapters.SOURCES / "_config.yml").read_text(encoding="utf-8"))
    config["execute"]["execute_notebooks"] = "off"
    # It copies 24 MB; render() copies what is needed instead.
    config["sphinx"]["extra_extensions"].remove("sphinx-mathjax-offline")
    settings = config["sphinx"]["config"]
    settings |= {"mathjax_path": "mathjax/tex-chtml.js", "html_static_path": ["book/_static"]}
    if title:
        config["author"] = config["copyright"] = ""  # its title block says whose work it is
        # Its notebooks need its inputs beside them, so its pages offer none.
        settings |= dict.fromkeys(["html_copy_source", "html_show_copyright"], False)
        buttons = dict.fromkeys(["use_download_button", "use_fullscreen_button"], False)
        settings["html_theme_options"] |= buttons | {"search_bar_text": "Search"}
    for name, content in (("_config.yml", config | {"title": _TITLE}), ("_toc.yml", dict(toc))):
        (source / name).write_text(yaml.safe_dump(content), encoding="utf-8")
    return title or config["title"]


class Site:
    """Pages on their way to HTML, in a scratch folder."""

    def __init__(self, scratch: Path, toc: Mapping[str, Any], title: str = "") -> None:
        self.source, self.made = scratch / "source", scratch / "html"
        self.notebooks: dict[str, Any] = {}
        self.toc = toc
        self.title = configure(self.source, toc, title)

    def execute(
        self, texts: Mapping[str, str], report: Callable[[str], None], **options: Any
    ) -> None:
        """Write the pages, executing those that are notebooks, one on each core."""
        for page, text in texts.items():
            path = self.source / f"{page}.md"
            path.parent.mkdir(parents=True, exist_ok=True)
            if not chapters.is_notebook(text):
                path.write_text(text, encoding="utf-8")
        notebooks = {page: text for page, text in texts.items() if chapters.is_notebook(text)}
        with closing(execute_all(notebooks, self.source, **options)) as executed:
            for count, page in enumerate(executed, start=1):
                report(f"[{count}/{len(notebooks)}] {page}")
        numbers = chapters.numbers(self.toc)
        for page in notebooks:
            notebook = self.notebooks[page] = nbformat.read(self.source / f"{page}.ipynb", 4)
            if page in numbers:
                number_captions(notebook, numbers[page])
            for data in html_outputs(notebook):
                markup = data["text/html"]
                data["text/html"] = chapters.with_links_within(markup, page, texts, html=True)
            nbformat.write(notebook, self.source / f"{page}.ipynb")

    def write_notebook(self, page: str, path: Path) -> None:
        """Write a rendered page as a notebook to download."""
        executed = self.notebooks[page]
        shown = (data["text/html"] for data in html_outputs(executed))  # which it has already
        nbformat.write(portable(executed, article(self.made, page, shown), page), path)

    def document(self) -> Any:
        """All the rendered pages as one document."""
        parts = {
            part.get("caption", ""): list(chapters.pages(part.get("chapters", [])))
            for part in self.toc.get("parts", [self.toc])
        }
        return joined(self.made, self.toc["root"], parts)

    def render(self, folder: Path) -> None:
        """Run Sphinx. In a strict build, any warning fails."""
        arguments = {
            "sourcedir": str(self.source),
            "outputdir": str(self.made),  # MyST-NB leaves a folder beside its output
            "doctreedir": str(self.source.parent / "doctrees"),
            "path_config": str(self.source / "_config.yml"),
            "confoverrides": {
                "external_toc_path": str(self.source / "_toc.yml"),
                "latex_individualpages": False,
            },
            "builder": "html",
            **dict.fromkeys(["noconfig", "quiet", "keep_going"], True),
            "warningiserror": is_strict(),
        }
        # In a process of its own, since Sphinx changes docutils for the whole of one.
        command = [sys.executable, "-c", _RENDER, json.dumps(arguments), str(_IMPORTED_FROM)]
        last, failure = self.made / "searchindex.js", "The pages could not be made"
        try:
            run(command, last, failure, PYTHONIOENCODING="utf-8", NO_COLOR="1")
        except BuildError as error:
            raise BuildError(str(error).replace(f"{self.source}{os.sep}", "")) from None
        for path in self.made.rglob("*.html"):
            markup = path.read_text(encoding="utf-8").replace(_TITLE, html.escape(self.title))
            path.write_text(markup, encoding="utf-8")
        (self.made / "objects.inv").unlink()
        _copy_mathjax(self.made / "_static" / "mathjax")
        self._write_index(self.made)
        shutil.copytree(self.made, folder, dirs_exist_ok=True, copy_function=shutil.copyfile)

    def _write_index(self, folder: Path) -> None:
        first = f"{self.toc['root']}.html"
        (folder / "index.html").write_text(
            '<!DOCTYPE html><meta charset="utf-8">'
            f'<meta http-equiv="refresh" content="0; url={first}">'
            f'<title>hydrolib</title><a href="{first}">Open the first page</a>\n',
            encoding="utf-8",
        )


def mathjax_folder() -> Path:
    spec = find_spec("sphinx-mathjax-offline")
    if spec is None or spec.origin is None:
        raise BuildError("The package sphinx-mathjax-offline is missing. Install hydrolib again.")
    return Path(spec.origin).parent / "static" / "mathjax"


def _copy_mathjax(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for part in _MATHJAX:
        source = mathjax_folder() / part
        if source.is_dir():
            shutil.copytree(source, folder / part, dirs_exist_ok=True)
        else:
            shutil.copyfile(source, folder / part)
