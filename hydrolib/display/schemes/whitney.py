"""An ageing plant: its head, and each unit's generator and turbine by age and condition."""

from typing import Any

import numpy as np

from hydrolib.condition import condition_grade
from hydrolib.display.canvas import drawing, head_arrow, legend
from hydrolib.display.palette import BLUE, CONCRETE, GREY, GROUND, INK, WATER
from hydrolib.display.shown import Shown
from hydrolib.words import listed, num

_HALL = "#f7f6f2"
#: By the zone of the condition index.
_ZONES = {
    1: ("Good or better", "#9fd8c4"),
    2: ("Fair or marginal", "#f7d488"),
    3: ("Poor or worse", "#ee9f73"),
}
_LEFT, _RIGHT = 44, 99
#: With more units than this, their figures would not fit beside each other.
_MOST_LABELLED = 6


def _section(axes: Any, head: str) -> None:
    """The dam, the penstock and the powerhouse, from the side."""
    axes.fill([0, 41, 41, 0], [4, 4, 9, 9], color=GROUND, lw=0)
    axes.fill([0, 11, 11, 0], [9, 9, 38, 38], color=WATER, lw=0)
    axes.fill([30, 41, 41, 30], [9, 9, 15, 15], color=WATER, lw=0)
    axes.fill([10, 10, 14, 14, 26], [9, 41, 41, 36, 9], fc=CONCRETE, ec=INK, lw=0.9)
    axes.fill([23, 23, 27.5, 32, 32], [9, 22, 24.5, 22, 9], fc=_HALL, ec=INK, lw=0.9)
    path = [10, 13, 21, 27.5, 27.5, 32], [27, 27, 14.5, 14.5, 11.5, 11.5]
    axes.plot(*path, color=BLUE, lw=4, solid_capstyle="butt", solid_joinstyle="round")
    axes.plot([27.5, 27.5], [15, 19], color=INK, lw=1.5)
    axes.fill([25.3, 29.7, 29.7, 25.3], [18, 18, 20.5, 20.5], color=GREY, lw=0)
    head_arrow(axes, 15, 36.5, 38, 15)
    axes.text(35, 32, f"Head\n{head}", ha="right", va="center", size=12)


def _machine(axes: Any, machine: Any, outline: Any, at: tuple[float, float], size: float) -> None:
    colour = _ZONES[condition_grade(machine.condition_index).zone][1]
    axes.fill(*outline, fc=colour, ec=INK, lw=0.9, zorder=3)
    if size:
        words = f"{machine.age.m:.0f} yr\nCI {machine.condition_index:.0f}"
        axes.text(*at, words, ha="center", va="center", size=size, zorder=4)


def _powerhouse(axes: Any, inputs: Any) -> None:
    """The units in a row, each a generator over its turbine."""
    units = sorted({int(key.partition("_")[2]) for key in inputs.machines})
    middle, step = (_LEFT + _RIGHT) / 2, (_RIGHT - _LEFT - 6) / len(units)
    hall = [_LEFT, _LEFT, middle, _RIGHT, _RIGHT], [4, 41, 45, 41, 4]
    axes.fill(*hall, fc=_HALL, ec=INK, lw=0.9)
    axes.fill([_LEFT, _RIGHT, _RIGHT, _LEFT], [4, 4, 23, 23], fc=CONCRETE, ec=INK, lw=0.9)
    for name, height in (("Generators", 32), ("Turbines", 13.5)):
        axes.text(_LEFT + 2.8, height, name, rotation=90, ha="center", va="center", size=11)
    half = min(0.43 * step, 7.5)
    size = 0 if len(units) > _MOST_LABELLED else 12 if len(units) < 5 else 9
    for place, unit in enumerate(units):
        x = _LEFT + 5.5 + step * (place + 0.5)
        tube = x + half * np.array([-0.4, 0.4, 0.7, -0.7]), [11, 11, 4.2, 4.2]
        axes.fill(*tube, color=WATER, lw=0)
        axes.plot([x, x], [18, 27], color=INK, lw=3)
        axes.text(x, 38, f"Unit {unit}" if size else str(unit), ha="center", size=size or 7)
        if generator := inputs.generators.get(f"generator_{unit}"):
            sides = x + half * np.array([-1, -1, -0.3, -0.3, 0.3, 0.3, 1, 1])
            outline = sides, [24.5, 34.5, 34.5, 36, 36, 34.5, 34.5, 24.5]
            _machine(axes, generator, outline, (x, 29.3), size)
        if turbine := inputs.turbines.get(f"turbine_{unit}"):
            sides = x + half * np.array([-0.7, -1, -1, -0.7, 0.7, 1, 1, 0.7])
            outline = sides, [10, 12.5, 17.5, 20, 20, 17.5, 12.5, 10]
            _machine(axes, turbine, outline, (x, 14.8), size)


@drawing
def _plant(figure: Any, inputs: Any) -> None:
    figure.set_figheight(3.7)
    axes, now = figure.subplots(), inputs.A
    _section(axes, num(inputs.condition.rated_head, "m", 0))
    _powerhouse(axes, inputs)
    output = f"{num(now.capacity, 'MW')}, {num(now.energy, 'GWh/year', 0)}"
    axes.text(0, 45, output, size=12, weight="bold")
    for name, colour in _ZONES.values():
        axes.fill([], [], fc=colour, ec=INK, lw=0.9, label=name)
    axes.set(xlim=(-0.5, 99.5), ylim=(3, 49), aspect="equal")
    axes.set_axis_off()
    legend(figure)
    for text in figure.legends[0].get_texts():
        text.set_size(11)


def draw(study: Any) -> Shown:
    inputs = study.plant
    sizes = listed(dict.fromkeys(num(up.capacity, "MW") for up in inputs.upgrades.values()))
    return _plant(
        inputs,
        caption="The plant as it stands, not to scale, with each machine's age and its condition "
        f"index (CI), on which 100 is best. The upgrades considered give {sizes}.",
        alt="A section through a dam and powerhouse, beside a row of generating units, each "
        "coloured by its condition.",
    )
