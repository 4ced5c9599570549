"""A section through the reservoir, the existing plant and the new one. It is not to scale."""

import textwrap
from typing import Any

import numpy as np

from hydrolib.display.canvas import drawing, head_arrow
from hydrolib.display.palette import BLUE, CONCRETE, GREEN, GROUND, INK, RED, SKY
from hydrolib.display.shown import Shown
from hydrolib.words import num

#: Heights in the drawing: the full level, the minimum level and the tailwater.
_FULL, _LEAST, _TAIL = 4.3, 3.35, 0.95


def draw(study: Any) -> Shown:
    """The scheme with the plan's units."""
    plan, name = study.choice.plan.case, study.inputs.upper.name
    role = "The case examined" if study.is_own else "The plan"
    return _section(
        study,
        caption=f"{role}, “{plan.label}”, adds {num(plan.capacity, 'MW', 0)} to the "
        f"{num(study.inputs.upper.capacity, 'MW', 0)} at {name}. Not to scale.",
        alt="Section through the reservoir and its dam, with the existing and the new plant.",
    )


def _short(text: str, width: int) -> str:
    return textwrap.fill(text, width, max_lines=1, placeholder="…")


def _units(plant: Any) -> str:
    return f"{plant.units} × {num(plant.capacity / plant.units, 'MW', 0)}"


def _powerhouse(axes: Any, x: float, intake: float, colour: str, dash: Any) -> None:
    path = [3.15, x - 1.75, x - 0.55, x], [intake, intake - 0.12, _TAIL + 0.2, _TAIL + 0.2]
    axes.plot(*path, color=colour, lw=3.5, ls=dash, solid_joinstyle="round")
    outline = np.array([(-0.4, -0.2), (-0.4, 0.55), (0, 0.78), (0.4, 0.55), (0.4, -0.2)])
    axes.fill(*(outline + np.array([x, _TAIL])).T, fc="white", ec=colour, lw=2, zorder=3)
    axes.plot(x, _TAIL + 0.2, marker=(8, 2, 0), ms=14, mew=1.8, color=colour, zorder=4)


@drawing
def _section(figure: Any, study: Any) -> None:
    scheme, upper, lower = study.scheme, study.inputs.upper, study.inputs.lower
    lake, new = scheme.upper, scheme.new_plants[study.choice.plan.case.case]
    figure.set_figheight(3.7)
    axes = figure.subplots()
    axes.set(xlim=(0, 10), ylim=(-0.05, 5.45))
    axes.set_axis_off()

    def write(x: float, y: float, text: str, colour: str = INK, **style: Any) -> None:
        axes.text(x, y, text, **{"color": colour, "size": 11.5, "va": "center"} | style)

    axes.fill_between([0, 3.3], 2, _FULL, color=SKY, lw=0)
    axes.fill_between([0, 3.3], 2, _LEAST, color=BLUE, alpha=0.55, lw=0)
    axes.fill_between([6.2, 10], 0, _TAIL, color=SKY, lw=0)
    bed = [(0, 4), (0.35, 3.3), (1.2, 2.75), (3, 2.5), (4.1, 2.5)]
    hill = [(4.1, 3.3), (5, 3.2), (5.8, 2.3), (6.5, 1.1)]
    valley = [(7.9, 0.8), (8.3, 0.45), (10, 0.3 if lower else 0.6)]
    axes.fill_between(*zip(*bed, *hill, *valley, strict=True), -0.05, color=GROUND, lw=0)
    axes.fill([3.2, 3.2, 3.5, 4.1, 4.1], [2.45, 4.5, 4.5, 3.3, 2.45], color=CONCRETE, lw=0)
    _powerhouse(axes, 6.2, 2.8, INK, "-")
    _powerhouse(axes, 7.35, 3.15, RED, (0, (2.2, 0.9)))

    live, full = num(lake.capacity - lake.minimum, "MCM", 0), num(upper.full_level, "m", 1)
    write(0.05, 5.2, _short(upper.name, 28), weight="bold", size=13)
    write(0.05, 4.8, f"Inflow {num(study.river.inflow.mean, 'm3/s', 0)} →", BLUE)
    write(3.65, 4.4, f"Full at {full}")
    write(1.75, 3.83, f"{live} live", ha="center", size=11)
    write(5.55, 0.85, f"Existing\n{_units(lake.plants[0])}", ha="right", ma="right")
    write(6.75, 2.75, f"New\n{_units(new)}", RED, weight="bold")
    head = num(upper.full_level - upper.tailwater, "m", 0)
    head_arrow(axes, 7.3, 9.75, _FULL, _TAIL)
    write(9.6, 3.85, f"Head {head}", ha="right")
    write(9.6, 1.2, _short(lower.name, 15) if lower else "River", ha="right", size=11)
    if scheme.demands:
        needed = num(sum(flows.mean() for flows in scheme.demands.values()), "m3/s", 0)
        write(9.95, 0.12, f"Needed downstream: {needed} →", GREEN, ha="right", size=11)
