import subprocess
import sys

import pytest

from hydrolib.publish.chapters import SOURCES


@pytest.fixture(scope="session")
def hydrolib():
    """Run the command line in a process of its own, and give its standard output."""

    def run(*arguments):
        command = [sys.executable, "-m", "hydrolib", *map(str, arguments)]
        done = subprocess.run(command, cwd=SOURCES, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture(scope="session")
def book(hydrolib, tmp_path_factory):
    out = tmp_path_factory.mktemp("book") / "html"
    hydrolib("book", "--out", out)
    return out


@pytest.fixture(scope="module")
def offline(browser):
    """One tab for many pages, since a new one takes longer to open than most pages."""
    return browser.new_page(offline=True)
