"""One rule for every calculation: what to do, whether that can be said yet, and how sure it is."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from hydrolib.errors import InputError
from hydrolib.inputs.document import get
from hydrolib.record import Check
from hydrolib.record.outcomes import magnitude
from hydrolib.studies.choice import Choice, Option
from hydrolib.uncertainty import Samples, Swing, monte_carlo, reachable_switch, samples_for, tornado
from hydrolib.units import Quantity
from hydrolib.words import capitalised, chance_text, listed, num

#: By what factor another way to operate must be better, to be named on the first page.
_CLEARLY = 1.25


@dataclass(frozen=True)
class Alternative:
    """The best course at another value of an operating choice."""

    key: str
    shown: str
    choice: Choice


class Verdict:
    """The recommendation of a study. Each part is computed when it is first asked for."""

    def __init__(self, study: Any) -> None:
        self._study = study
        self._choice: Choice = study._choice()
        self._best: Option = self._choice.best

    @property
    def _shown(self) -> tuple[str, int]:
        """The unit and decimals of a course's worth, which follow a small plant's own."""
        return getattr(self._study, "money_unit", (self._choice.unit, self._choice.digits))

    @cached_property
    def failed(self) -> list[Check]:
        """The failed checks on which the answer rests."""
        apart = self._study.checks(*self._best.apart_from) if self._best.apart_from else []
        names = {check.name for check in apart}
        failed = (check for check in self._study.checks() if not check.passed)
        return [check for check in failed if check.name not in names and not check.advisory]

    @property
    def sound(self) -> bool:
        """Whether the answer rests on no failed check."""
        return not self.failed

    @property
    def recommendation(self) -> str:
        """What to do, or else what is needed before that can be said."""
        if self.sound and self.chance < 0.5:
            doubt = "but in most draws from the assumed ranges another course is better"
            return f"On the inputs as given, {self._best.words}; {doubt}."
        if self.sound:
            return f"{capitalised(self._best.words)}."
        needs = (c.needs or f"a design that passes the check “{c.name}”" for c in self.failed)
        return f"No recommendation can be given yet. It needs {listed(dict.fromkeys(needs))}."

    @cached_property
    def _drawn(self) -> Samples:
        return monte_carlo(self._study, samples_for(self._study))

    @property
    def chance(self) -> float:
        """The share of draws from the assumed ranges in which no other course is better."""
        return self._drawn.chance

    @cached_property
    def _chance_of_gain(self) -> float | None:
        """Where there are several ways to build: the chance that this one beats building none."""
        nothing, *ways = self._choice.options
        if len(ways) < 2 or self._best is nothing:
            return None

        def gains(study: Any) -> Check:
            return study._choice().lead(self._best, over=nothing)

        return monte_carlo(self._study, len(self._drawn.holds), test=gains).chance

    @cached_property
    def _swings(self) -> list[Swing]:
        return tornado(self._study)

    @property
    def turns_on(self) -> str:
        """The key of the input whose assumed range moves the answer most."""
        return self._swings[0].key

    @cached_property
    def _alternatives(self) -> list[Alternative]:
        found = []
        for key, values in self._study._operating_choices().items():
            for value in values:
                try:
                    other = self._study.vary({key: value})
                    held = get(other.inputs, key)
                    plain = held if isinstance(held, Quantity | float) else None  # to be rounded
                    found.append(Alternative(key, other.given.shown(key, plain), other._choice()))
                except InputError:
                    continue  # this plant cannot be run so
        return found

    def _worth_telling(self) -> list[Alternative]:
        """For each operating choice, the nearest value that favours each other course, and the
        best value, if that is clearly better than the one given."""

        def worth(choice: Choice) -> float:
            return float(magnitude(choice.best.worth, choice.unit))

        told: dict[tuple[str, str], Alternative] = {}
        for other in self._alternatives:
            place = other.key, other.choice.best.key
            if other.choice.best.key != self._best.key:
                told.setdefault(place, other)
            elif worth(other.choice) > (
                worth(told[place].choice) if place in told else _CLEARLY * worth(self._choice)
            ):
                told[place] = other
        return list(told.values())

    def _lead(self) -> str:
        """The recommendation with its figures and its chance."""
        draws, words = len(self._drawn.holds), self._best.words
        chance = chance_text(self.chance, draws)
        if not self.sound:
            return (
                f"{self.recommendation} Until then these figures are provisional. On them the best "
                f"course would be to {words}, and it stays the best in {chance} from the assumed "
                f"ranges. {self._study._grounds()}"
            )
        text = f"{self.recommendation} This course is the best in {chance} from the assumed ranges"
        if self._chance_of_gain is not None and self._chance_of_gain != self.chance:
            text += f", and beats building nothing in {chance_text(self._chance_of_gain, draws)}"
        return f"{text}. {self._study._grounds()}"

    def _turning(self) -> str:
        """What the answer turns on, and the operating choices that would change it."""
        study, top = self._study, self._swings[0]
        text = f"It turns most on the {study.inputs.name_of(top.key)}"
        if (flip := reachable_switch(study, top.key)) is not None:
            now = get(study.inputs, top.key)
            at, now = study.given.shown(top.key, flip), study.given.shown(top.key, now)
            text += f": the answer changes at {at}, and the inputs give {now}"
            if not top.reverses:
                text += ". That change lies outside its assumed range"
        elif not top.reverses:
            text += ", though no value in its assumed range changes the answer"
        sentences = [f"{text}."]
        if names := [f"the {study.inputs.name_of(s.key)}" for s in self._swings[1:] if s.reverses]:
            names = names if len(names) < 5 else [*names[:3], f"{len(names) - 3} more"]
            each = "can each" if len(names) > 1 else "can"
            sentences.append(f"Within the assumed ranges, {listed(names)} {each} change it alone.")
        for other in self._worth_telling():
            choice, best, name = other.choice, other.choice.best, study.inputs.name_of(other.key)
            sentences.append(
                f"With the {name} at {other.shown}, the best course would be "
                f"to {best.words} ({choice.measure} {num(best.worth, *self._shown)})."
            )
        return " ".join(sentences)

    def as_json(self) -> dict[str, Any]:
        """The ``verdict`` of ``hydrolib run --json``."""
        names = ("recommendation", "sound", "chance", "turns_on")
        return {name: getattr(self, name) for name in names}
