"""What the server asks of its worker process, which alone holds studies and executes chapters."""

import os
import re
import signal
import traceback
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from nbformat.v4 import new_markdown_cell, new_notebook

from hydrolib.errors import BuildError, InputError
from hydrolib.inputs.document import get
from hydrolib.inputs.schema import READABLE
from hydrolib.live import form, previews, saving
from hydrolib.live.changes import parts_of
from hydrolib.live.contents import Place
from hydrolib.live.draft import Changes, is_within, settle
from hydrolib.publish import chapters
from hydrolib.publish.execute import execute, number_captions
from hydrolib.publish.workers import SLOW_IMPORTS
from hydrolib.studies import Study, load, study_class
from hydrolib.studies.case import as_told
from hydrolib.studies.examples import start_folder
from hydrolib.units.systems import shown_in

Message = dict[str, Any]


class Jobs:
    """Files that were dropped on the page, and tables edited in it, lie in ``scratch``."""

    def __init__(self, scratch: Path, press: Any, send: Callable[[Message], None]) -> None:
        self.scratch, self.press, self.send = scratch, press, send
        #: By plant: the last study, whose stages a change may share, its changes and its stamp.
        self.latest: dict[str | None, tuple[Study[Any], Changes, str]] = {}
        #: Each page as it was last executed, with what it was executed on.
        self.executed: dict[Place, tuple[Any, list[str]]] = {}

    def _saved(self, place: Place) -> Study[Any]:
        """The study before any change. An owner's folder may be edited, so it is read each time."""
        return load(place.folder) if place.folder else as_told(study_class(place.plant).published())

    def _readable(self, base: Study[Any]) -> tuple[Path, ...]:
        return base.given.path.parent, self.scratch, *base.given.files

    def _located(self, value: Any) -> Any:
        if isinstance(value, dict):
            return {name: self._located(item) for name, item in value.items()}
        is_dropped = isinstance(value, str) and re.match(r"dropped-\d+/", value)
        return f"{self.scratch.as_posix()}/{value}" if is_dropped else value

    def _changed(self, place: Place, base: Study[Any], changes: Changes) -> Study[Any]:
        stamp = saving.stamp(base.given)
        last, made, its_stamp = self.latest.get(place.plant, (base, {}, stamp))
        if its_stamp != stamp or not made.keys() <= changes.keys():
            last, made = base, {}
        moved = [key for key, value in changes.items() if key not in made or made[key] != value]
        step = {key: v for key, v in changes.items() if any(is_within(key, m) for m in moved)}
        # An input that is removed takes its range and its source with it.
        gone = (f"{n}.{k}" for k in step if step[k] is None for n in ("uncertainty", "sources"))
        step |= {key: None for key in gone if get(last.given.document, key) is not None}
        limited = READABLE.set(self._readable(base))
        try:
            study = last.vary(self._located(step)) if step else last
        finally:
            READABLE.reset(limited)
        self.latest[place.plant] = study, changes, stamp
        return study

    def _parts(self, place: Place, study: Study[Any] | None) -> list[str]:
        text = place.text(study)
        basis = text, study and (study.given.document, saving.stamp(study.given))
        if place not in self.executed or self.executed[place][0] != basis:
            self.executed[place] = basis, self._execute(place, text, study)
        return self.executed[place][1]

    def _progress(self, share: float) -> None:
        self.send({"progress": share})

    def _execute(self, place: Place, text: str, study: Study[Any] | None) -> list[str]:
        if not text:
            return []
        notebook = new_notebook(cells=[new_markdown_cell(text)])
        if chapters.is_notebook(text):
            with shown_in("SI", "USD"):
                notebook = execute(place.page, text, study, self._progress, draft=True)
        if chapter := place.numbers(study).get(place.page):
            number_captions(notebook, chapter)
        return place.linked_within(parts_of(self.press.article(notebook, chapter)), study)

    def _frame(self, place: Place, base: Study[Any], study: Study[Any]) -> Message:
        first = ("project.name", *study.inputs.first) if place.begins(study) else ()
        sections = form.sections(study, place.text(base))
        return place.navigation(study) | {"form": {"sections": sections, "first": first}}

    def page(self, place: Place, applied: Changes, pending: Changes) -> Message:
        """Execute a page with the pending changes that it can take, and give it in parts."""
        if not place.plant:
            self.send(place.navigation(None))
            return {"parts": self._parts(place, None)}
        base = self._saved(place)

        def changed(changes: Changes) -> Study[Any]:
            return self._changed(place, base, changes)

        self.send(self._frame(place, base, changed(applied)))
        try:
            applied, faults, parts = settle(
                applied, pending, lambda changes: self._parts(place, changed(changes))
            )
            outcome: Message = {"parts": parts}
        except (InputError, BuildError) as error:  # the page fails, and no change is to blame
            applied, faults, _ = settle(applied, pending, changed)
            outcome = {"error": str(error)}
        outcome |= self._frame(place, base, changed(applied))
        # A value that is typed back to the saved one is no change.
        for key, value in list(applied.items()):
            alone = sum(is_within(key, other) for other in applied) == 1
            if alone and value is not None and str(value) == str(get(base.given.document, key)):
                del applied[key]
        return outcome | {"outcome": (applied, faults, saving.stamp(base.given))}

    def preview(self, place: Place, applied: Changes, key: str, value: Any) -> Message:
        """The grid or the curve of the file that a field names, whether or not it was applied."""
        study = self._changed(place, self._saved(place), applied)
        walked = form.walk(study.inputs_model, study.given.as_read)
        rows, reader = next((form.reads(f) for k, f, *_ in walked if k == key and f), (None, None))
        options = self._located(value if isinstance(value, dict) else {"file": value})
        name = str(options.pop("file", None) or "").replace("\\", "/")
        path = (study.given.path.parent / name).resolve()
        if name and not (any(map(path.is_relative_to, self._readable(study))) and path.is_file()):
            raise InputError("There is no such file in the study's folder. Choose a file.")
        if rows:
            return previews.grid(path if name else None, options, rows, study.inputs.currency)
        return previews.series(path, options, reader) if name and reader else {}

    def save(self, place: Place, applied: Changes, stamp: str, folder: Path | None) -> Message:
        """Write the inputs as a new folder, or in their own, if its files still have ``stamp``."""
        base = self._saved(place)
        if saving.stamp(base.given) != stamp:
            advice = "Look at the page, which shows it now, and try again."
            if folder is None:
                advice = "Save a copy, or press Reset and then Undo to put your changes on top."
            raise InputError(f"Nothing was saved: the folder has changed on disk. {advice}")
        self.latest.pop(place.plant, None)  # so that only these changes are written
        given = self._changed(place, base, applied).given
        if folder is None:
            saving.save_in_place(given, self.scratch)
        else:
            saving.save_as(given, folder)
        return {}

    def start(self, calculation: str, folder: Path) -> Message:
        start_folder(study_class(calculation), folder)
        return {}


def work(connection: Any, scratch: Path) -> None:
    """Do each job that arrives, until the server closes the pipe. A job ends with ``done``."""
    for number in (s for s in signal.Signals if s.name in ("SIGINT", "SIGHUP")):
        signal.signal(number, signal.SIG_IGN)
    os.environ["IPYTHONDIR"] = str(scratch / "ipython")
    for module in [*SLOW_IMPORTS, "hydrolib.display"]:
        import_module(module)
    from hydrolib.publish.press import press  # which the server itself does not need

    with press(scratch / f"press-{os.getpid()}") as running, suppress(EOFError, OSError):
        jobs = Jobs(scratch, running, connection.send)
        connection.send({"ready": True})
        while True:
            name, arguments = connection.recv()
            try:
                outcome = getattr(jobs, name)(*arguments)
            except (InputError, BuildError) as error:
                outcome = {"error": str(error)}
            except Exception:
                outcome = {"error": traceback.format_exc()}
            connection.send(outcome | {"done": True})
