"""Members that a released ``Study`` had, and whose jobs lie elsewhere. Programs may use them."""

from collections.abc import Callable
from typing import Any

from hydrolib.studies.examples import example_of

MOVED: dict[str, Callable[[Any], Any]] = {
    "accepted_values": lambda study: lambda: study.inputs.shipped("published/accepted.csv"),
    "broadcasts": lambda study: study._broadcasts(),
    "example": lambda study: lambda: example_of(study.__class__),
    "key_results": lambda study: study._key_results(),
    "published_answer": lambda study: study.case.answer if study.case else "",
    "shipped_inputs": lambda study: study.inputs.shipped,
    "shown": lambda study: study.inputs.shown,
}
