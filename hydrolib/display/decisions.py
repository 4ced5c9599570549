"""How sure a study's recommendation is."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from hydrolib.display.canvas import drawing, label, legend, thousands
from hydrolib.display.charts import numbers
from hydrolib.display.palette import BLUE, INK, ORANGE, RED
from hydrolib.display.shown import Shown, paragraph
from hydrolib.display.tables import table
from hydrolib.inputs.ranges import Axis
from hydrolib.record import Check
from hydrolib.studies import Study
from hydrolib.uncertainty import (
    Swing,
    monte_carlo,
    ranges_of,
    reachable_switch,
    samples_for,
    tested,
    tornado,
)
from hydrolib.units import Q
from hydrolib.words import capitalised, chance_text, listed, num


@drawing
def _tornado_chart(
    figure: Any, swings: Sequence[Swing], names: list[str], decision: Check, unit: str
) -> None:
    figure.set_figheight(1.6 + 0.4 * len(swings))
    axes, rows = figure.subplots(), range(len(swings))
    scale = float(numbers(Q(1.0, decision.unit), unit))  # to the unit shown
    base = decision.value * scale
    for end, colour, hatch in (("low", BLUE, ""), ("high", ORANGE, "//")):
        reach = [getattr(swing, f"at_{end}") * scale - base for swing in swings]
        style = {"color": colour, "hatch": hatch, "edgecolor": "white", "lw": 0}
        axes.barh(rows, reach, 0.6, base, label=f"Input at its {end} end", **style)
    for row, swing in enumerate(swings):
        if lacking := [end for end in ("low", "high") if math.isnan(getattr(swing, f"at_{end}"))]:
            note = f"no value at the {listed(lacking)} end"
            axes.text(0.01, row, note, transform=axes.get_yaxis_transform(), va="center", size=9)
    axes.axvline(base, color=INK, lw=1)
    axes.axvline(decision.limit * scale, color=RED, ls="--", label="The answer changes")
    axes.set_yticks(rows, [textwrap.fill(name, 24) for name in names])
    axes.set_ylim(len(swings) - 0.4, -0.6)
    axes.grid(axis="y", visible=False)
    axes.use_sticky_edges = False
    axes.set_xlabel(textwrap.fill(label(decision.name, unit), 56))
    thousands(axes.xaxis)
    legend(figure)


def _summary(study: Study[Any], test: Check, chance: str) -> Shown:
    if study.tells_case:
        outcome = "holds" if test.passed else "does not hold"
        return paragraph(
            f"The source's decision, to {test.basis}, {outcome} on these inputs by the "
            f"{study.inputs.method} method. On the assumed ranges below, it holds in {chance}.",
            "verdict",
        )
    subject = "The recommendation" if study.verdict.sound else "The provisional choice"
    choice = study._choice()
    rival = "the best way to build" if choice.best is choice.options[0] else "building nothing now"
    return paragraph(
        f"{subject}, to {test.basis}, holds in {chance} from the assumed ranges below.", "verdict"
    ) + paragraph(
        f"Its lead is what it is worth beyond {rival}: {num(test.quantity, *study.verdict._shown)}"
        f" in {choice.measure}. Where another course becomes better, the lead shown is the "
        "shortfall against that course, and is negative."
    )


def _courses(study: Study[Any]) -> Shown:
    """Each course that is open, and the best one under each other way of operating."""
    choice, others = study._choice(), study.verdict._alternatives
    worths = [option.worth for option in choice.options], *study.verdict._shown
    courses = [capitalised(option.words) for option in choice.options]
    shown = table("The courses compared", {"Course": courses, capitalised(choice.measure): worths})
    if not others:
        return shown
    bests = [other.choice.best for other in others]
    builds = [other.choice.best_built.worth for other in others]
    columns = {
        "Choice": [capitalised(study.inputs.name_of(other.key)) for other in others],
        "Value": [other.shown for other in others],
        "Best course": [capitalised(best.words) for best in bests],
        f"{capitalised(choice.measure)}, best way to build": (builds, *study.verdict._shown),
    }
    changed = [best.key != choice.best.key for best in bests]
    return shown + table("Other ways to operate, each tried alone", columns, alert=changed)


def certainty(
    study: Study[Any], names: Mapping[str, str] | None = None, samples: int | None = None
) -> Shown:
    """The chance that the recommendation holds, the inputs that matter most, and where it flips.

    ``names`` gives another name for an uncertain key. ``samples`` is 4,096 by default, or 128
    where each draw needs a run of its own.
    """
    if not ranges_of(study):
        return paragraph("The inputs state no range of uncertainty.", "aside")
    test, swings = tested(study)(study), tornado(study)
    drawn = monte_carlo(study, samples or samples_for(study))
    titles = [(names or {}).get(s.key) or f"the {study.inputs.name_of(s.key)}" for s in swings]
    labels = [capitalised(title.removeprefix("the ")) for title in titles]
    axes = [Axis.of(study.inputs, swing.key) for swing in swings]
    shown = _summary(study, test, chance_text(drawn.chance, len(drawn.holds)))
    shown += paragraph(f"The answer depends most on {listed(titles[:2])}.")
    for title, swing, axis in zip(titles, swings, axes, strict=True):
        if not axis.number(swing.low) <= axis.base <= axis.number(swing.high):
            warning = (
                f"The value of {title} lies outside its assumed range. "
                "The chance above describes the range."
            )
            shown += paragraph(warning, "alert")
    shown += _tornado_chart(
        swings,
        labels,
        test,
        test.unit if study.tells_case else study.verdict._shown[0],
        caption="Each bar varies one input over its assumed range. The result is most sensitive "
        f"to {titles[0]}.",
        alt=f"Tornado chart of {test.name} for each uncertain input.",
    )
    text, flips = study.given.shown, {a.key: reachable_switch(study, a.key) for a in axes}
    columns = {
        "Input": labels,
        "Assumed from": [text(swing.key, swing.low) for swing in swings],
        "Value": [text(axis.key, axis.value(axis.base)) for axis in axes],
        "Assumed to": [text(swing.key, swing.high) for swing in swings],
        "Answer changes at": [
            "not found" if at is None else text(k, at) for k, at in flips.items()
        ],
    }
    shown += table("Assumed ranges, each uniform and independent of the others", columns)
    shown += paragraph(
        "The last column moves one input alone, over its range and from a fifth of its value to "
        "five times it. “Not found” means that no such value that a plant could have changes "
        "the answer.",
        "aside",
    )
    return shown if study.tells_case else shown + _courses(study)
