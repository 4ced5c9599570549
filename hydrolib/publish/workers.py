"""Execute chapters side by side, each in a process of its own.

Nothing is kept from one build to the next, so nothing is stale. Within a build, on Linux, the
chapters of a part are forked from one process, and are handed the study that it has computed.
"""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any

import nbformat

from hydrolib.errors import BuildError, InputError
from hydrolib.publish.chapters import opened_study
from hydrolib.publish.execute import execute
from hydrolib.studies import CALCULATIONS, Study, study_class
from hydrolib.studies.case import as_told, on_source_inputs
from hydrolib.studies.leftovers import influences

#: Elsewhere, forking is unsafe or missing.
START = "fork" if sys.platform == "linux" else "spawn"
SLOW_IMPORTS = ["scipy.stats", "matplotlib.figure", "matplotlib.backends.backend_svg"]
_STOPS = [s for s in signal.Signals if s.name in ("SIGINT", "SIGTERM", "SIGHUP")]


def execute_all(
    texts: Mapping[str, str], source: Path, study: Study[Any] | None = None, *, draft: bool = False
) -> Generator[str, None, None]:
    """Write each page as an executed notebook under ``source``, and yield it when it is done.

    The pages of a record open the saved inputs of ``study``.
    """
    context: Any = multiprocessing.get_context(START)
    running: dict[Any, tuple[str, Any]] = {}

    def finished() -> str:
        ready: Any = wait(list(running))[0]
        page, process = running[ready]
        try:
            error = ready.recv()
        except EOFError:
            error = BuildError(f"{page}: the process that executed it died.")
        process.join()
        with _interrupts_held():
            ready.close()
            process.close()
            del running[ready]
        if error:
            raise error
        return page

    # On first use it scans the fonts, and says so. That must happen once, and in no cell.
    import_module("matplotlib.font_manager")
    for module in SLOW_IMPORTS if START == "fork" else []:
        import_module(module)
    try:
        # Pages about all the studies come last, when each has been computed.
        for page in sorted(texts, key=lambda page: opened_study(texts[page]) is None):
            path, opened = source / f"{page}.ipynb", opened_study(texts[page])
            shared = _computed(opened, study) if opened and START == "fork" else None
            if len(running) >= min(os.cpu_count() or 1, 8):
                yield finished()
            receiver, sender = context.Pipe(duplex=False)
            job = partial(execute, page, texts[page], shared, draft=draft)
            process = context.Process(target=_work, args=(job, path, sender))
            with _interrupts_held():
                process.start()
                running[receiver] = page, process
                sender.close()
        while running:
            yield finished()
    finally:
        for receiver, (_, process) in running.items():
            process.kill()
            process.join()
            receiver.close()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Python drops an interrupt that arrives in a fork or a finaliser, so deliver it later."""
    arrived: list[int] = []
    held = _STOPS if threading.current_thread() is threading.main_thread() else []
    earlier = {n: signal.signal(n, lambda number, _: arrived.append(number)) for n in held}
    try:
        yield
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)
        if arrived:
            signal.raise_signal(arrived[0])


def _computed(opened: str, study: Study[Any] | None) -> Study[Any] | None:
    """The study that a page opens, with the stages that all its pages need."""
    if opened in CALCULATIONS:
        study = study_class(opened).published()
    # Whatever fails or warns here is left undone, so the page meets it and reports it.
    with suppress(Exception), warnings.catch_warnings(action="error"):
        if study is not None:
            with study.inputs.shown():
                as_told(study).checks()
                if study.is_own:
                    influences(study)
            if on_source_inputs(study):
                _ = study.record
    return study


def _work(job: Callable[[], Any], path: Path, sender: Any) -> None:
    for number in _STOPS:  # the parent stops this process
        signal.signal(number, signal.SIG_DFL if number == signal.SIGTERM else signal.SIG_IGN)
    os.environ["IPYTHONDIR"] = str(path.parent / f".ipython-{path.stem}")
    os.chdir(path.parent)
    try:
        nbformat.write(job(), path)
        sender.send(None)
    except (InputError, BuildError, OSError) as error:
        sender.send(error)
