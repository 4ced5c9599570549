"""Start ``hydrolib serve`` and drive its page, for the tests and the benchmark."""

import os
import re
import signal
import subprocess
import sys
from contextlib import contextmanager
from typing import Any, NamedTuple

from hydrolib.publish.chapters import SOURCES

#: As on a Windows whose registry calls scripts and styles plain text.
_WRONG_TYPES = (
    "import mimetypes; [mimetypes.add_type('text/plain', s) for s in ('.js', '.css')]; "
    "from hydrolib.cli import main; main()"
)


class Server(NamedTuple):
    address: str
    token: str
    process: Any


@contextmanager
def serving(folder, *arguments, **variables):
    """Run the server in ``folder``."""
    command = [sys.executable, "-c", _WRONG_TYPES, "serve", "--no-browser", *map(str, arguments)]
    if hasattr(signal, "SIGHUP"):  # under nohup, the server would ignore a closed terminal too
        command[2] = f"import signal; signal.signal(signal.SIGHUP, signal.SIG_DFL); {command[2]}"
    environment = os.environ | {"PYTHONPATH": str(SOURCES)} | variables
    with subprocess.Popen(
        command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            printed = re.search(r"(http://\S+)/\?token=(\S+)", process.stdout.readline())
            yield Server(*printed.groups(), process)
        finally:
            process.terminate()


def settled(tab):
    """Wait until nothing runs, and give what the page says of itself."""
    # A locator's wait looks only twice a second, which would spoil the benchmark.
    tab.wait_for_function(
        "() => document.querySelector('article')?.ariaBusy === 'false'", timeout=180_000
    )
    return tab.locator("#status").inner_text()


def visit(tab, server, page, plant=""):
    root = f"/plants/{plant}" if plant else ""
    tab.goto(f"{server.address}{root}/book/{page}.html?token={server.token}")
    return settled(tab)


def field(tab, key):
    return tab.locator(f'[name="{key}"]')


def enter(tab):
    tab.keyboard.press("Enter")
    return settled(tab)


def change(tab, key, text):
    field(tab, key).fill(text)
    return enter(tab)


def press(tab, name):
    tab.get_by_role("button", name=name, exact=True).click()
    return settled(tab)
