"""The plant that ``hydrolib new`` starts an owner from."""

from functools import cache
from pathlib import Path
from typing import Any

from hydrolib.files.output import whole_folder
from hydrolib.inputs.given import Given


@cache
def example_of(kind: Any) -> Any:
    """The study of this class on its example's inputs."""
    path = kind.inputs_model.shipped("example.toml")
    if not path.is_file():  # with no published case, the shipped inputs are the example
        return kind.published().vary({"project.own": True})
    return kind(Given.read(kind.inputs_model, path))


def start_folder(kind: Any, folder: Path) -> None:
    """Write the example as a new folder, whole or not at all."""
    with whole_folder(folder, replace=False) as draft:
        example_of(kind)._start_folder(draft)
