"""A published case: the story and the printed figures that wrap a calculation."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, Self, TypeVar

from hydrolib.record import Record
from hydrolib.record.accepted import held_to
from hydrolib.studies.stages import NOT_CALCULATION
from hydrolib.studies.study import Study
from hydrolib.units.systems import shown_in

_S = TypeVar("_S", bound=Study[Any])


@dataclass(frozen=True)
class Headline:
    """The one figure by which a study is known."""

    name: str
    #: The id of its entry in the record, and the figure as the source prints it, with its unit.
    entry: str
    printed: str
    #: By the corrected method.
    ours: str


@dataclass(frozen=True)
class Case:
    """What a source says. Each function but ``verify`` is given the corrected study."""

    title: str
    citation: str
    #: The question that the source asks, and its answer.
    question: str
    answer: str
    #: The record of the study on the published inputs.
    verify: Callable[[Any], Record]
    #: What a finding's ``shift`` is a change of.
    measure: str
    headline: Callable[[Any], Headline]
    #: Our answer for the case or a what-if on it, and the one thing that it turns on. The answer
    #: opens in plain words, and then gives the headline figure.
    conclusion: Callable[[Any], str]
    turns_on: Callable[[Any], str]
    #: Words that belong to the case, and must not reach the report of another plant.
    foreign: tuple[str, ...]
    #: Each chapter, by its file's stem, with patterns for the ids of the entries that it treats.
    chapters: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


class Published(Study[Any]):
    """A calculation inside its published case: ``class Wrapped(Published, Calculation)``.

    The subclass names the ``case``, and overrides whatever the calculation may be handed, such
    as energies that the source declares. On an owner's plant the case's story is not told.
    """

    case: ClassVar[Case]

    @property
    def title(self) -> str:
        return super().title if self.is_own else self.case.title

    @property
    def question(self) -> str:
        return self.asks if self.is_own else self.case.question

    @property
    def citation(self) -> str:
        return self.case.citation

    @property
    def tells_case(self) -> bool:
        return not self.is_own

    @property
    def is_published(self) -> bool:
        return on_source_inputs(self) and self.inputs.method == "published"

    @cached_property
    def corrected(self) -> Self:
        """The same inputs by the corrected method, on which the book answers."""
        return self if self.inputs.method == "corrected" else self.vary({"method": "corrected"})

    def conclusion(self) -> str:
        return super().conclusion() if self.is_own else self.case.conclusion(self.corrected)

    def turns_on(self) -> str:
        return super().turns_on() if self.is_own else self.case.turns_on(self.corrected)

    @cached_property
    def record(self) -> Record:
        if self is not self.published():
            return self.published().record
        with shown_in("SI", self.inputs.currency):
            return held_to(self.case.verify(self), self.accepted_values())

    @classmethod
    def accepted_values(cls) -> Path:
        return cls.inputs_model.shipped("published/accepted.csv")

    def __repr__(self) -> str:
        return self.title if self.is_own else f"{self.title}, by the {self.inputs.method} method"


def on_source_inputs(study: Study[Any]) -> bool:
    """Whether the inputs are a source's, by either method, so that its figures apply."""
    aside = (*NOT_CALCULATION, "prices.year", "method")
    return isinstance(study, Published) and all(key.startswith(aside) for key in study.changes)


def as_told(study: _S) -> _S:
    """The study on the basis of our answer: a published case is told by the corrected method."""
    return study.corrected if isinstance(study, Published) and study.tells_case else study
