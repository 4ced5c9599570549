"""What every study is: a calculation's stages on one set of inputs, with results and checks."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, TypeVar

from hydrolib.errors import RangeWarning
from hydrolib.inputs.document import replaced
from hydrolib.inputs.given import Given
from hydrolib.inputs.schema import Range, StudyInputs
from hydrolib.record import Check, Record, Result
from hydrolib.record.outcomes import as_json
from hydrolib.studies.choice import Choice
from hydrolib.studies.finance import Financed, Proposal
from hydrolib.studies.moved import MOVED
from hydrolib.studies.stages import Computed, stage, with_ranges
from hydrolib.studies.verdict import Verdict
from hydrolib.units import Q
from hydrolib.units.systems import shown_in

__all__ = ["Study", "stage"]

_I = TypeVar("_I", bound=StudyInputs)


def _out_of_range(said: RangeWarning) -> Check:
    value, limit = Q(said.value, said.unit), Q(said.limit, said.unit)
    needs = f"inputs on which “{said.subject}” stays within the range of its formula"
    return Check(
        said.subject, value, said.relation, limit, said.unit, 3, "Range of the formula", needs
    )


class Study(ABC, Generic[_I]):
    """A calculation on one set of inputs. Get one from :func:`hydrolib.load`."""

    name: ClassVar[str]
    #: What the calculation is for, and the question that it answers of any plant.
    job: ClassVar[str]
    asks: ClassVar[str]
    inputs_model: ClassVar[type[StudyInputs]]
    #: The published case that wraps this calculation, if one does.
    case: ClassVar[Any] = None

    def __init__(self, given: Given) -> None:
        self.given = given
        self.inputs: _I = given.inputs
        self._stages: Computed = {}

    # What a calculation supplies

    @abstractmethod
    def _results(self) -> dict[str, Result]:
        """Its own headline results, by key."""

    @abstractmethod
    def _design_checks(self) -> dict[str, list[Check]]:
        """The design checks, by topic."""

    @abstractmethod
    def decision(self) -> Check:
        """The test by which the method's source decides. For any plant, see :attr:`verdict`.

        The check's ``name`` is the measure, and its ``basis`` what to do if it passes.
        """

    @abstractmethod
    def _choice(self) -> Choice:
        """The courses that are open to the owner. It accepts samples, as :meth:`decision` does."""

    @abstractmethod
    def _grounds(self) -> str:
        """The figures behind the best course, with a dry year's. It passes no judgement."""

    @abstractmethod
    def _key_results(self) -> tuple[str, ...]:
        """The results that a record's first page shows."""

    def _broadcasts(self) -> tuple[str, ...]:
        """Starts of keys for which :meth:`decision` accepts arrays of samples."""
        return ()

    def _usual_ranges(self) -> dict[str, Range]:
        """For an owner's plant, the ranges of inputs on which ``[uncertainty]`` is silent."""
        return {}

    def _operating_choices(self) -> dict[str, Sequence[Any]]:
        """Other values of what the owner is free to choose, the nearest first."""
        return {}

    def _unused(self) -> tuple[str, ...]:
        """The starts of keys that other inputs have made idle, which a report leaves out."""
        return ()

    def _investment(self) -> Proposal | None:
        """The best course that builds something, for the financing and the workbook."""
        return None

    def _series(self) -> dict[str, dict[str, Any]]:
        """More sheets for the workbook: by each one's name, its columns by their headings."""
        return {}

    def _start_folder(self, folder: Path) -> None:
        """What ``hydrolib new`` writes. A calculation may add blank sheets to fill in."""
        self.given.save(folder)

    # What every study gives

    def results(self) -> dict[str, Result]:
        """The headline results, by key."""
        return self._results() | (self.financing.results() if self.financing else {})

    @stage()
    def _proposal(self) -> Proposal | None:
        return self._investment()

    @cached_property
    def financing(self) -> Financed | None:
        """The best course that builds something, on the terms of ``[finance]`` if there are any."""
        if self.inputs.finance is None or self._proposal is None:
            return None
        return Financed(self._proposal, self.inputs)

    def _all_checks(self) -> dict[str, list[Check]]:
        return self._design_checks() | {
            "finance": self.financing.checks() if self.financing else []
        }

    @property
    def omitted_chapters(self) -> tuple[str, ...]:
        """The chapters that cannot tell a plant of this shape."""
        return ()

    def checks(self, *topics: str) -> list[Check]:
        """The design checks, and a failed one for each formula used outside its range.

        With ``topics``, only the design checks on those.
        """
        if topics:
            by_topic = self._all_checks()
            return [check for topic in topics for check in by_topic.get(topic, [])]
        (_, by_topic), ranges = with_ranges(lambda: (self.results(), self._all_checks()))
        checks = [check for topic in by_topic.values() for check in topic]
        return checks + [_out_of_range(warning) for warning in sorted(ranges, key=str)]

    @cached_property
    def verdict(self) -> Verdict:
        """The recommendation, whether it can be given yet, its chance and what it turns on."""
        return Verdict(self)

    def conclusion(self) -> str:
        """The answer to the calculation's question, with its figures."""
        return self.verdict._lead()

    def turns_on(self) -> str:
        """The one thing that the conclusion turns on."""
        return self.verdict._turning()

    def answer(self) -> str:
        """The answer on these inputs, and the one thing that it turns on."""
        with self.inputs.shown():
            loan = [self.financing.sentence()] if self.financing else []
            return " ".join([self.conclusion(), self.turns_on(), *loan])

    def as_json(self) -> dict[str, Any]:
        """Results, checks and verdict, as ``hydrolib run --json`` prints them."""
        with shown_in("SI", self.inputs.currency):
            outcome = as_json(self.results(), self.checks())
            outcome["verdict"] = None if self.tells_case else self.verdict.as_json()
        return {"study": self.name, "method": self.inputs.method} | outcome

    # Other inputs

    def _sharing(self, given: Given, changed: Mapping[str, Any]) -> Self:
        other = type(self)(given)
        other._stages = {
            step: held
            for step, held in self._stages.items()
            if all(key.startswith(step.ignores) for key in changed)
        }
        return other

    def vary(self, changes: Mapping[str, Any]) -> Self:
        """The same study with some inputs changed, by their dotted keys."""
        return self._sharing(self.given.vary(changes), changes)

    @property
    def _as_built(self) -> Self:
        """The study with whatever it searches for fixed at what it found."""
        return self

    def _sampled(self, samples: Mapping[str, Any]) -> Self:
        """The study with arrays in place of some inputs, good for :meth:`decision` alone."""
        other = self._sharing(self.given, samples)
        for key, values in samples.items():
            other.inputs = replaced(other.inputs, key, values)
        return other

    @classmethod
    @cache
    def published(cls) -> Self:
        """The study on its shipped inputs, by the published method."""
        return cls(Given.read(cls.inputs_model, cls.inputs_model.shipped()))

    @property
    def fingerprint(self) -> str:
        """SHA-256 of the inputs' values, tables included. Units and file forms do not alter it."""
        return self.given.fingerprint

    @cached_property
    def changes(self) -> dict[str, tuple[str, str]]:
        """Each input that differs from the published study's: its value there, and here."""
        return self.given.changes_from(self.published().given)

    # Whose plant it is

    @property
    def is_own(self) -> bool:
        """Whether this is an owner's plant: a folder from ``hydrolib new``, or a named project."""
        return self.inputs.project.own or bool(self.inputs.project.name.strip())

    @property
    def title(self) -> str:
        return " ".join(self.inputs.project.name.split()) or self.job

    def __repr__(self) -> str:
        return self.title

    # What a published case overrides

    @property
    def tells_case(self) -> bool:
        # Whether this is a published case, or a what-if on one.
        return False

    @property
    def is_published(self) -> bool:
        """Whether the inputs and method are the source's."""
        return False

    @property
    def question(self) -> str:
        return self.asks

    @property
    def citation(self) -> str:
        return ""

    @cached_property
    def record(self) -> Record:
        """Every figure that the source derives, beside ours. Always on the published inputs."""
        return Record(())

    if not TYPE_CHECKING:  # or any name would pass for a member

        def __getattr__(self, name: str) -> Any:
            # For any other name, the usual error, or the one that a stage has raised.
            return MOVED[name](self) if name in MOVED else object.__getattribute__(self, name)
