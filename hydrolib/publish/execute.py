"""Execute one chapter in an IPython shell, and put the value of each ``{eval}`` into its prose."""

import html
import io
import itertools
import os
import re
import traceback
import warnings
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from functools import cache, partial
from pathlib import Path
from typing import Any

import jupytext
from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from nbformat.v4 import new_output
from traitlets.config import Config

from hydrolib.display.agreement import BUILDING, Disagreement
from hydrolib.display.passages import EVAL, as_markdown, value_of
from hydrolib.display.shown import STYLE, paragraph
from hydrolib.errors import BuildError, InputError, RangeWarning

_CAPTIONS = {"Figure": "<figcaption>", "Table": '<div class="hl-table"><p class="hl-caption">'}


def is_strict() -> bool:
    """Whether another library's notice fails a build, as it does in this project's own."""
    return bool(os.environ.get("HYDROLIB_STRICT"))


class _Outputs(io.TextIOBase):
    """What a cell prints and displays, in order."""

    def __init__(self) -> None:
        self.items: list[Any] = []

    def write(self, text: str) -> int:
        if self.items and self.items[-1].output_type == "stream":
            self.items[-1].text += text
        elif text:
            self.items.append(new_output("stream", name="stdout", text=text))
        return len(text)


@cache
def _shell() -> tuple[Any, _Outputs]:
    outputs = _Outputs()

    def keep(kind: str, data: dict[str, Any], metadata: Any) -> None:
        if "text/html" in data:
            data["text/html"] = data["text/html"].removeprefix(STYLE)
        outputs.items.append(new_output(kind, data, metadata=metadata or {}))

    class Results(DisplayHook):
        def write_output_prompt(self) -> None: ...

        def update_user_ns(self, result: Any) -> None: ...

        def write_format_data(self, format_dict: Any, md_dict: Any = None) -> None:
            keep("execute_result", format_dict, md_dict)

    class Displays(DisplayPublisher):
        def publish(self, data: Any, metadata: Any = None, *_: Any, **__: Any) -> None:
            keep("display_data", data, metadata)

    class Shell(InteractiveShell):
        def showtraceback(self, *_: Any, **__: Any) -> None:
            # As a complaint, even where IPython would carry on.
            warnings.warn(traceback.format_exc(), RuntimeWarning, stacklevel=1)

    config = Config(HistoryManager={"enabled": False})
    shell = Shell.instance(config=config, displayhook_class=Results, display_pub_class=Displays)
    return shell, outputs


def _is_ours(warning: warnings.WarningMessage) -> bool:
    """Whether it is about the calculation, and not another library's notice or deprecation."""
    if issubclass(warning.category, DeprecationWarning | PendingDeprecationWarning | FutureWarning):
        return False
    here = Path(warning.filename).is_relative_to(Path(__file__).parents[1])
    return here or warning.filename.startswith("<") or issubclass(warning.category, RuntimeWarning)


def _filled(prose: str, names: dict[str, Any]) -> str:
    """Prose with its values. Each keeps its expression, for the page's notebook."""

    def value(role: re.Match[str]) -> str:
        text = value_of(role[1], names)
        if prose[prose.rfind("\n", 0, role.start()) + 1] == "#":  # the theme quotes a heading
            return text
        return f'<span data-eval="{html.escape(role[1])}">{text}</span>'

    return EVAL.sub(value, prose)


def _keep_place(cell: Any) -> None:
    """Empty a cell that is to be removed. It keeps its place on the page, for its notebook."""
    tags = {tag.replace("_", "-") for tag in cell.metadata.get("tags", [])}
    if removed := tags & {"remove-cell", "remove-output"}:
        hidden = {"remove-input"} if "remove-cell" in tags else set()
        cell.outputs, cell.metadata.tags = [], sorted(tags - removed | hidden)


def _remark(cell: Any, warning: str) -> None:
    """Say under a cell that it used a formula out of range."""
    words = f"A formula is used outside its range: {warning}."
    if cell.cell_type == "code":
        data, _ = paragraph(words, "alert")._repr_mimebundle_()
        markup = data["text/html"].removeprefix(STYLE)
        cell.outputs.append(new_output("display_data", {"text/html": markup, "text/plain": words}))
    else:
        cell.source += f"\n\n**{as_markdown(words)}**"


def _handed(study: Any, name: str, changes: dict[str, Any] | None = None) -> Any:
    """``load`` for a page that is handed its study, whose stages are then computed only once."""
    if changes == {"method": "corrected"} and study.case:
        return study.corrected
    return study.vary(changes) if changes else study


def execute(
    page: str,
    text: str,
    study: Any = None,
    progress: Callable[[float], None] | None = None,
    *,
    draft: bool = False,
) -> Any:
    """The executed notebook of a chapter. An error raises, and so does a warning, but that of a
    formula out of range, which the page shows.

    ``study`` takes the place of the one that the first cell opens. In a ``draft``, a result that
    differs from the study's is only remarked on. This takes over the process's IPython, so call
    it in a process of its own.
    """
    notebook, count = jupytext.reads(text, fmt="md:myst"), 0
    shell, outputs = _shell()
    os.environ[BUILDING] = "" if draft else "1"
    shell.user_ns.clear()
    shell.init_user_ns()
    remarked: set[str] = set()
    for number, cell in enumerate(notebook.cells):
        cell.id, outputs.items, said = f"cell-{number}", [], io.StringIO()
        with (
            redirect_stdout(outputs),
            redirect_stderr(said),
            warnings.catch_warnings(record=True, action="always") as caught,
        ):
            try:
                if study is not None and "parameters" in cell.metadata.get("tags", []):
                    shell.user_ns["_load"] = partial(_handed, study)
                    code = re.sub(r"(?m)^study = load\(", "study = _load(", cell.source)
                    shell.run_cell(code).raise_error()
                elif cell.cell_type == "code":
                    shell.run_cell(cell.source, store_history=True).raise_error()
                else:
                    cell.source = _filled(cell.source, shell.user_ns)
            except InputError as error:
                raise InputError(f"{page}: {error}") from None
            except Disagreement as error:
                advice = "If you changed a step on purpose, add --draft to hydrolib book."
                raise BuildError(f"{page}: {error}\n{advice}") from None
            except (Exception, SystemExit) as error:
                story = "".join(traceback.format_exception(error))
                raise BuildError(f"{page}: a cell failed:\n{cell.source}\n\n{story}") from None
        ranges = [str(w.message) for w in caught if w.category is RangeWarning]
        faults = [
            f"{w.category.__name__}: {w.message}"
            for w in caught
            if w.category is not RangeWarning and (is_strict() or _is_ours(w))
        ]
        if complaint := "\n".join([said.getvalue() if is_strict() else "", *faults]).strip():
            raise BuildError(f"{page}: a cell gave a warning:\n{cell.source}\n\n{complaint}")
        if cell.cell_type == "code":
            count, cell.outputs = count + 1, outputs.items
            for counted in (cell, *(o for o in cell.outputs if "execution_count" in o)):
                counted.execution_count = count
            _keep_place(cell)
        for warning in ranges:
            if warning not in remarked:
                remarked.add(warning)
                _remark(cell, warning)
        if progress:
            progress((number + 1) / len(notebook.cells))
    notebook.metadata.pop("jupytext", None)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "python"}
    return notebook


def html_outputs(notebook: Any) -> list[Any]:
    """The data of each output that is shown as HTML."""
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return [output.data for output in outputs if "text/html" in output.get("data", {})]


def number_captions(notebook: Any, chapter: int) -> None:
    """Put "Figure 3.1" or "Table 3.1" before each caption of an executed chapter."""
    for kind, opening in _CAPTIONS.items():
        count = itertools.count(1)
        for data in html_outputs(notebook):
            first, *rest = data["text/html"].split(opening)
            data["text/html"] = first + "".join(
                f'{opening}<span class="hl-count">{kind} {chapter}.{next(count)}</span> {part}'
                for part in rest
            )
