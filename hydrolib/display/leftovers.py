"""The inputs that nobody has replaced, judged by what each does to the recommendation."""

from typing import Any

from hydrolib.display.shown import NOTHING, Shown, paragraph
from hydrolib.display.tables import table
from hydrolib.inputs.document import get
from hydrolib.inputs.schema import Loaded
from hydrolib.studies import Study
from hydrolib.studies.leftovers import influences, still_example
from hydrolib.uncertainty import Swing, tested
from hydrolib.units import Q
from hydrolib.words import capitalised, listed

__all__ = ["example_values", "examples_that_matter"]

#: How many example values a first page shows, and a later one.
_FEW, _MOST = 5, 15
_TRIED = (
    "An input with no assumed range is halved and doubled (an efficiency, in its loss), or moved "
    "less where it is a material's or the plant could not take that."
)


def example_count(study: Study[Any]) -> str:
    """The one sentence in which the terminal and the report count them."""
    if (count := len(still_example(study))) == 1:
        return "1 input is still at the example's value."
    return f"{count or 'No'} inputs are still at the example's values."


def _judged(study: Study[Any]) -> tuple[list[Swing], list[str]]:
    """Those that move the answer, the ones that reverse it first; and those that have no range."""
    swings = influences(study)
    least = 1e-6 * abs(tested(study)(study).value)
    moving = [swing for swing in swings.values() if swing and swing.width > least]
    moving.sort(key=lambda swing: (not swing.reverses, -swing.width))
    return moving, [key for key, swing in swings.items() if swing is None]


def _columns(study: Study[Any], swings: list[Swing]) -> dict[str, Any]:
    def span(swing: Swing) -> str:
        return " to ".join(study.given.shown(swing.key, end) for end in (swing.low, swing.high))

    return {
        "Input": [capitalised(study.inputs.name_of(swing.key)) for swing in swings],
        "Value": [study.given.shown(swing.key) for swing in swings],
        "Range tried": [span(swing) for swing in swings],
        "The answer": ["changes" if swing.reverses else "stands" for swing in swings],
    }


def examples_that_matter(study: Study[Any]) -> Shown:
    """For a first page: how many inputs are the example's, and the few that matter most."""
    moving, unranked = _judged(study)
    words = [example_count(study)]
    if files := [
        study.inputs.name_of(k) for k in unranked if isinstance(get(study.inputs, k), Loaded)
    ]:
        words.append(f"They include these whole tables: the {listed(files)}.")
    if reversing := sum(swing.reverses for swing in moving):
        words.append(f"Taken one at a time, {reversing} of them could change the answer.")
    if not moving:
        return paragraph(" ".join(words))
    few = moving[: min(max(reversing, 3), _FEW)]
    caption = "The example's values that matter most"
    return paragraph(" ".join(words)) + table(caption, _columns(study, few))


def example_values(study: Study[Any]) -> Shown:
    """Each example value that moves the answer, with the recommendation's lead over its range."""
    moving, unranked = _judged(study)
    shown = paragraph(example_count(study))
    slight = len(moving) - max(_MOST, sum(swing.reverses for swing in moving))
    if slight > 0:
        moving = moving[:-slight]
    if moving:
        lead = tested(study)(study)
        ends = {
            f"Lead, {end} end": (
                [Q(getattr(swing, f"at_{end}"), lead.unit) for swing in moving],
                *study.verdict._shown,
            )
            for end in ("low", "high")
        }
        caption = "Example values that move the answer, each tried alone"
        shown += table(caption, _columns(study, moving) | ends, alert=[s.reverses for s in moving])
        if slight > 0:
            shown += paragraph(f"Another {slight} move it less than these, and none changes it.")
        kept = "" if study._as_built is study else " The design keeps its turbines and its flow."
        shown += paragraph(_TRIED + kept, "aside")
    names = listed(map(study.inputs.name_of, unranked))
    rest = f"These are tables, choices or zeros, and were not tried: the {names}."
    return shown + (paragraph(rest) if unranked else NOTHING)
