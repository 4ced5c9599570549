"""One published figure beside ours, and the rule by which it meets its verdict."""

import math
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any, Literal

from hydrolib.record.outcomes import plain

Verdict = Literal["reproduced", "erratum", "indicative", "unverifiable"]
VERDICTS: tuple[Verdict, ...] = ("reproduced", "erratum", "indicative", "unverifiable")
#: How far an erratum reaches, furthest first.
REACHES = {
    "decision": "Changes the decision",
    "result": "Changes a headline result",
    "local": "Local to its table or line",
}
CAUSE_UNKNOWN = "How the printed figure arose is not known."
NO_EFFECT = "No later figure depends on it."
EXTRACTION = "It may have arisen when the text was extracted, and not be the author's."
#: How far from the print an indicative figure may lie.
INDICATIVE_BAND = 0.25
#: How far our value may move from the accepted one: enough for another machine's arithmetic.
DRIFT = 1e-5


class VerificationError(AssertionError):
    """A published figure no longer meets its verdict, or a displayed formula its result."""


@dataclass(frozen=True)
class Finding:
    """A slip, an open question or a rounding in a source. Each figure it touches points here.

    ``shift`` is the relative change that mending it alone makes in the measure that the study
    decides by. It ranks the findings of one ``reach``.
    """

    title: str
    cause: str
    effect: str
    reach: Literal["decision", "result", "local"] = "local"
    shift: float = 0.0
    #: Only a slip is an erratum. The source is free to round, and to leave a choice open.
    kind: Literal["slip", "open question", "rounding"] = "slip"
    #: Whether it may be the fault of the text's extraction.
    extraction: bool = False
    #: The figure that its words discuss: a name for the reader, and the id of its entry.
    shows: tuple[str, str] = ("", "")

    @property
    def sentence(self) -> str:
        # The title with its full stop, unless it is a question.
        return self.title if self.title.endswith("?") else f"{self.title}."

    @property
    def account(self) -> str:
        # The cause and the effect, as a reader is told them.
        doubt = EXTRACTION if self.extraction else ""
        return " ".join(filter(None, [self.cause, doubt, self.effect]))


@dataclass(frozen=True)
class Entry:
    """A figure that a study derives: where it stands, as printed, ours, and the verdict."""

    study: str
    id: str
    source: str
    printed: str
    computed: float | str | None
    unit: str
    verdict: Verdict
    #: The stand-in of an indicative entry, or what an unverifiable one lacks.
    remark: str = ""
    #: How the source rounds on the way. It allows 1 % or one unit in the last digit.
    rounding: str = ""
    findings: tuple[Finding, ...] = ()
    #: What we get by making the source's slip. ``None`` where no cause was found.
    slipped: float | str | None = None
    #: Our value on the other reading of an open question, or without a rounding.
    otherwise: float | str | None = None
    #: Whether it tests a method, or only the source's arithmetic on printed or calibrated values.
    tests: Literal["method", "arithmetic"] = "method"
    #: The table column that it belongs to, which counts once.
    column: str = ""
    #: What our value is held to; ``None`` in a record that is held to nothing.
    accepted: str | None = None

    @property
    def printed_number(self) -> Decimal | None:
        """The printed figure with its precision, or ``None`` where it is a word."""
        try:
            number = Decimal(self.printed.replace(",", "").replace("−", "-"))
        except InvalidOperation:
            return None
        return number if number.is_finite() else None

    @property
    def decimals(self) -> int:
        """Decimal places as printed. ``5.7155e5`` is printed to tens, so it has -1."""
        number = self.printed_number
        return 0 if number is None else -int(number.as_tuple().exponent)

    @property
    def difference(self) -> float | None:
        """Ours relative to the printed figure."""
        number = self.printed_number
        if not number or not isinstance(self.computed, int | float):
            return None
        return (self.computed - float(number)) / abs(float(number))

    def _agrees(self, value: Any, *, wide: bool = False) -> bool:
        number = self.printed_number
        if number is None or value is None or isinstance(value, str):
            return value == self.printed
        last_digit = 10.0**-self.decimals
        allowed = max(last_digit, abs(float(number)) / 100) if wide else last_digit / 2
        return bool(abs(value - float(number)) <= allowed * (1 + 1e-9))

    @property
    def widened(self) -> bool:
        """Whether the entry needs its allowance for the source's rounding."""
        matched = self.slipped if self.verdict == "erratum" else self.computed
        return bool(self.rounding) and matched is not None and not self._agrees(matched)

    @property
    def within_band(self) -> bool:
        # Whether ours is near enough to the print to be indicative.
        near = self.difference is not None and abs(self.difference) <= INDICATIVE_BAND
        return near or self._agrees(self.computed)

    @property
    def held(self) -> str:
        # What must not move: each value of ours that the printed figure does not pin down.
        ours = [self.otherwise] if self.verdict == "reproduced" else [self.computed, self.otherwise]
        return " | ".join(v if isinstance(v, str) else f"{v:.9g}" for v in ours if v is not None)

    @property
    def moved(self) -> bool:
        # Whether that differs from what was accepted.
        if self.accepted is None or self.accepted == self.held:
            return False
        try:
            pairs = zip(self.held.split(" | "), self.accepted.split(" | "), strict=True)
            least = 10.0**-self.decimals * DRIFT
            return not all(
                a == b or math.isclose(float(a), float(b), rel_tol=DRIFT, abs_tol=least)
                for a, b in pairs
            )
        except ValueError:
            return True

    @property
    def failure(self) -> str | None:
        """Why the entry does not meet its verdict, or ``None`` where it does."""
        if (breach := self.breach) or not self.moved:
            return breach
        return (
            f"ours has moved from the accepted {self.accepted or 'none'} to {self.held or 'none'}"
        )

    @property
    def breach(self) -> str | None:
        # A failure that accepting today's values would not mend.
        wide = bool(self.rounding)
        if self.verdict == "unverifiable":
            return None if self.remark else "does not say what is missing"
        if self.computed is None or (
            isinstance(self.computed, float) and math.isnan(self.computed)
        ):
            return "has no computed value"
        if self.verdict == "indicative":
            if not self.within_band:
                return f"ours, {self.computed}, is outside the band"
            return None if self.remark else "does not name its stand-in"
        if self.verdict == "reproduced":
            agrees = self._agrees(self.computed, wide=wide)
            return None if agrees else f"ours is {self.computed}"
        if self._agrees(self.computed):
            return f"ours, {self.computed}, now agrees with it"
        if self.slipped is not None and not self._agrees(self.slipped, wide=wide):
            return f"making the slip gives {self.slipped}"
        return None

    @property
    def note(self) -> str:
        """The verdict's explanation, in full."""
        return " ".join([*(f"{f.sentence} {f.account}" for f in self.findings), *self.caveats])

    @property
    def caveats(self) -> list[str]:
        # What its note says beyond its findings.
        unknown = CAUSE_UNKNOWN if self.verdict == "erratum" and self.slipped is None else ""
        return list(filter(None, [unknown, self.remark, self.rounding if self.widened else ""]))

    def as_json(self) -> dict[str, Any]:
        """The entry as ``hydrolib verify --json`` prints it."""
        number = self.printed_number
        printed: Any = self.printed
        if number is not None:
            printed = float(number) if self.decimals > 0 else int(number)
        return {
            "study": self.study,
            "id": self.id,
            "source": self.source,
            "printed": printed,
            "computed": plain(self.computed),
            "unit": self.unit,
            "verdict": self.verdict,
            "note": self.note,
            "tests": self.tests,
            "column": self.column or None,
            "otherwise": plain(self.otherwise),
        }
