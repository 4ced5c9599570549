import shutil
import subprocess
import sys

import pytest

from hydrolib.publish.chapters import SOURCES


@pytest.mark.slow
def test_breaking_a_formula_fails_the_next_build_and_keeps_the_last_one(tmp_path):
    for folder in ("hydrolib", "book"):
        shutil.copytree(SOURCES / folder, tmp_path / folder)
    shutil.copy(SOURCES / "_config.yml", tmp_path)
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: book/record/laxapana\n")

    def build():
        command = [sys.executable, "-m", "hydrolib", "book"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")

    assert build().returncode == 0
    page = tmp_path / "_build" / "html" / "book" / "record" / "laxapana.html"
    before = page.read_bytes()
    pipe = tmp_path / "hydrolib" / "waterway" / "pipe.py"
    source = pipe.read_text(encoding="utf-8")
    pipe.write_text(source.replace("(diameter.m + wall_thickness.m)", "diameter.m"), "utf-8")
    broken = build()
    assert broken.returncode == 1
    assert "penstock.steel_mass" in broken.stderr
    assert page.read_bytes() == before
