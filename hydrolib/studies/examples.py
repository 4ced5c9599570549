"""The plant that ``hydrolib new`` starts an owner from."""

from functools import cache
from typing import Any

from hydrolib.inputs.given import Given


@cache
def example_of(kind: Any) -> Any:
    """The study of this class on its example's inputs."""
    path = kind.inputs_model.shipped("example.toml")
    if not path.is_file():  # with no published case, the shipped inputs are the example
        return kind.published().vary({"project.own": True})
    return kind(Given.read(kind.inputs_model, path))
