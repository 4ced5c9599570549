"""A Pelton refit: the fall from the pond, and the units before and after."""

from typing import Any

import numpy as np

from hydrolib.display.canvas import drawing, head_arrow
from hydrolib.display.palette import BLUE, CONCRETE, GREEN, GREY, GROUND, INK, WATER
from hydrolib.display.shown import Shown
from hydrolib.words import num


def _hillside(axes: Any, study: Any) -> None:
    """The pipe's own profile, stretched to fill the picture."""
    pipe = study.penstock if study.inputs.refit.penstocks else study.old_pipe
    along, height = (values.m / values.m.max() for values in pipe.joints)
    x, z = 14 + 32 * along, 7 + 31 * height
    axes.fill([0, 0, 9, *x, 56, 56], [2, 36, 36, *(z - 1), 6, 2], color=GROUND, lw=0)
    axes.fill([0, 0, 9, 9], [36, 42, 42, 36], color=WATER, lw=0)
    axes.fill([9, 9, 10, 12], [36, 43, 43, 36], fc=CONCRETE, ec=INK, lw=0.8)
    axes.plot([9, *x], [z[0], *z], color=BLUE, lw=3.5, solid_joinstyle="round")
    axes.fill([45, 45, 49, 53, 53], [6, 12, 14.5, 12, 6], fc="white", ec=INK, lw=0.9, zorder=3)
    axes.plot(49, 9, marker=(10, 1, 0), ms=13, color=INK, zorder=4)
    head_arrow(axes, 11, 55.5, 42, 7)
    head = num(study.heads.gross, "m", 0)
    axes.text(54, 35, f"Head\n{head}", ha="right", va="center", size=12)
    axes.text(2, 5, f"{num(pipe.length.sum(), 'm', 0)} of penstock", size=12)


def _units(axes: Any, rows: dict[str, Any], unit: str) -> None:
    """A wheel for each unit, with an area in proportion to its power."""
    largest, most = max(map(max, rows.values())), max(map(len, rows.values()))
    step = min(38 / most, 13)
    for y, colour, (name, powers) in zip((32, 10), (GREY, GREEN), rows.items(), strict=True):
        axes.text(61, y + 8, f"{name}: {num(sum(powers), unit)}", size=12, weight="bold")
        for place, power in enumerate(powers):
            radius = min(0.46 * step, 6) * np.sqrt((power / largest).m_as(""))
            turn, reach = np.linspace(0, 2 * np.pi, 33), radius * np.resize([1, 0.8], 33)
            x = 61 + (place + 0.5) * step
            axes.fill(x + reach * np.cos(turn), y + reach * np.sin(turn), color=colour, lw=0)


@drawing
def _plant(figure: Any, study: Any) -> None:
    figure.set_figheight(3.1)
    axes, new = figure.subplots(), study.arrangements[1].units
    unit = study.machine.power if study.tells_case else study.best.power / study.inputs.refit.units
    _hillside(axes, study)
    rows = {"Old ratings": list(study.plant.unit_ratings), "Refitted": [unit] * new}
    _units(axes, rows, study.scale.power[0])
    axes.set(xlim=(0, 100), ylim=(2, 46), aspect="equal")
    axes.set_axis_off()


def draw(study: Any) -> Shown:
    old, new, _ = ("1 unit" if a.units == 1 else f"{a.units} units" for a in study.arrangements)
    return _plant(
        study,
        caption=f"The fall from the pond to the powerhouse, not to scale. The refit puts {new} in "
        f"the place of {old}.",
        alt="A penstock down a hillside, beside a wheel for each old unit and each new one.",
    )
