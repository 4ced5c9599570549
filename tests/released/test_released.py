"""What has been released keeps working. Add to the files here, and take nothing away."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from hydrolib import Q, load
from hydrolib.publish import chapters
from hydrolib.studies import CALCULATIONS, NAMES, study_class
from hydrolib.words import num
from tests.released.surface import listed, public_modules, surface

HERE = Path(__file__).parent


def test_the_surface_is_the_listed_one():
    today = set(surface())
    assert sorted(listed() - today) == [], "this would break a user's program"
    assert sorted(today - listed()) == [], "if it is meant: python -m tests.released.surface"


def test_the_api_reference_has_every_public_module():
    page = "".join(chapters.read(p) for p in chapters.pages(chapters.contents()) if "/api" in p)
    missing = {m.__name__ for m in public_modules() if f"automodule:: {m.__name__}\n" not in page}
    assert missing == {"hydrolib", "hydrolib.cli"}


@pytest.mark.parametrize(
    "name", sorted(f"{p.parent.name}/{p.name}" for p in HERE.glob("format-*/*"))
)
def test_a_saved_folder_opens_and_gives_its_results(name):
    folder = HERE / name
    saved = json.loads((folder / "results.json").read_text(encoding="utf-8"))
    results = load(folder).as_json()["results"]
    assert {key: results[key]["value"] for key in saved} == pytest.approx(saved, rel=1e-4)


@pytest.mark.parametrize("name", NAMES)
def test_the_published_inputs_of_the_last_release_are_still_the_published_study(name, tmp_path):
    folder = f"hydrolib/studies/{name}"
    packed = subprocess.run(
        ["git", "archive", "0fb2e01", folder], cwd=HERE.parents[1], capture_output=True
    )
    if packed.returncode and not os.environ.get("CI"):
        pytest.skip("git lacks the release")
    subprocess.run(["tar", "-x", "-C", tmp_path], input=packed.stdout, check=True)
    assert load(tmp_path / folder).is_published


#: Besides the documented ones, which surface.txt lists.
MEMBERS_OF_0FB2E01 = [
    *("name", "job", "asks", "inputs_model", "given", "inputs", "broadcasts", "key_results"),
    *("case", "title", "question", "citation", "published_answer", "accepted_values"),
    *("shown", "shipped_inputs", "example"),
]


@pytest.mark.parametrize("name", CALCULATIONS)
def test_a_study_still_has_every_member_that_a_release_gave_it(name):
    study = study_class(name).published()
    assert [member for member in MEMBERS_OF_0FB2E01 if not hasattr(study, member)] == []
    assert study.example().is_own
    assert load(study.shipped_inputs()).fingerprint == study.fingerprint
    assert study.accepted_values().is_file() == bool(study.published_answer) == (name in NAMES)
    assert set(study.key_results) & set(study.results())
    assert "economics.discount_rate".startswith(study.broadcasts)
    with study.vary({"project.units": "US"}).shown():
        assert num(Q("1 m"), "m").endswith("ft")
    with pytest.raises(AttributeError, match="has no attribute 'exampel'"):
        _ = study.exampel
