"""A run-of-river scheme from the side: weir, reaches and powerhouse. It is not to scale."""

from typing import Any

import numpy as np

from hydrolib.display.canvas import drawing, head_arrow
from hydrolib.display.palette import BLUE, CONCRETE, GREY, GROUND, INK, WATER
from hydrolib.display.shown import Shown
from hydrolib.words import capitalised, listed, num

#: Heights in the picture of the headwater, the tailwater and the turbines.
_HEAD, _TAIL, _RUNNER = 37, 10, 12.5


def _reach(axes: Any, form: str, x: np.ndarray, y: np.ndarray) -> None:
    """``y`` is the height of its axis at each end."""
    if form == "canal":
        axes.fill_between(x, y - 1.5, y + 2.5, color=WATER, lw=0, zorder=2)
        axes.plot(x, y - 1.5, color=INK, lw=1.2, zorder=2)
        return
    if form == "tunnel":
        along = np.linspace(0, 1, 30)
        hill = np.interp(along, [0, 1], y) + 1 + 8 * np.sin(np.pi * along) ** 0.6
        axes.fill_between(np.interp(along, [0, 1], x), 1, hill, color=GROUND, lw=0)
        axes.plot(x, y, color=GREY, lw=8, zorder=2, solid_capstyle="butt")
    axes.plot(x, y, color=BLUE, lw=4, zorder=2, solid_capstyle="round")


@drawing
def _side(figure: Any, study: Any) -> None:
    design, head = study.design, study.inputs.greatest_head
    legs, sizes = design.waterway.legs, design.waterway.reaches
    upper = [leg for leg in legs if leg.row.kind == leg.row.form]
    lower = legs[len(upper) :]
    weir, house = (12, 62 if lower else 70) if upper else (40, 46)
    lines = (len(legs) + 1) // 2
    figure.set_figheight(3.2 + 0.23 * lines)
    axes = figure.subplots()
    axes.fill_between([0, weir], 5, _HEAD, color=WATER, lw=0)
    axes.fill_between([house, 100], 2, _TAIL, color=WATER, lw=0)
    shares = np.cumsum([0, *(leg.row.length.m**0.25 for leg in upper)])
    xs = weir + 3 + (house - weir - 3) * shares / max(shares[-1], 1)
    falls = np.cumsum([0, *(leg.fall for leg in upper)]) / head.m
    ys = _HEAD - 2.5 - (_HEAD - 2.5 - _RUNNER) * np.minimum(falls, 1)
    foot = 29 if upper else 7
    bed = [(0, foot + 2), (weir, foot), *zip(xs, ys - 1.6, strict=True)][: None if upper else 2]
    axes.fill_between(*np.transpose([*bed, (house + 1, 6), (100, 5)]), 1, color=GROUND, lw=0)
    for at, tall in [(weir, foot), *([(house, 6)] if upper and falls[-1] < 0.5 else [])]:
        wall = at + np.array([0, 0, 2, 6 if tall < 20 else 3]), [tall, 37.5, 37.5, tall]
        axes.fill(*wall, fc=CONCRETE, ec=INK, lw=0.9, zorder=3)
    ends = np.linspace(house + 14, 92, len(lower) + 1)
    places = [(xs[n : n + 2], ys[n : n + 2]) for n in range(len(upper))]
    places += [(ends[n : n + 2], np.full(2, _TAIL - 2.5)) for n in range(len(lower))]
    for number, (leg, reach, (x, y)) in enumerate(zip(legs, sizes, places, strict=True), 1):
        _reach(axes, leg.row.form, x, y)
        ring = {"boxstyle": "circle,pad=0.2", "fc": "white", "ec": INK, "lw": 0.6}
        axes.text(x.mean(), y.mean() - 4.5, number, ha="center", va="center", size=9, bbox=ring)
        twins = f"{leg.row.count} of " if leg.row.count > 1 else ""
        words = f"{number}  {capitalised(reach.material)} {leg.kind}, {twins}"
        words += f"{num(reach.length, 'm', 0)} × {num(reach.size, 'm', 2)}"
        words += " at the bed" if leg.row.form == "canal" else ""
        axes.text(51 * ((number - 1) // lines), -3 - 3.6 * ((number - 1) % lines), words, size=9)
    if tank := design.waterway.tank:
        foot = 1 + max(n for n, leg in enumerate(upper) if leg.feeds_tank)
        axes.bar(xs[foot], 41 - ys[foot], 2.4, ys[foot], fc=WATER, ec=INK, lw=0.9, zorder=3)
        axes.text(xs[foot] + 2.5, 40, f"Surge tank, {num(tank.diameter, 'm', 1)} across", size=9)
    hall = house + np.array([0, 0, 7, 14, 14])
    axes.fill(hall, [6, 17, 21, 17, 6], fc="white", ec=INK, lw=0.9, zorder=3)
    inlet = (house, ys[-1]) if falls[-1] >= 0.5 else (house - 1 if upper else weir, _RUNNER + 6)
    axes.plot([inlet[0], house + 6], [inlet[1], _RUNNER], color=BLUE, lw=4, zorder=4)
    axes.plot(house + 7, _RUNNER, marker=(8, 1, 0), ms=18, color=INK, zorder=5)
    head_arrow(axes, weir + 3, 98, _HEAD, _TAIL)
    axes.text(97, 33, f"Head {num(head, 'm', 1)}", ha="right", va="center", size=11)
    axes.text(0, 45, f"Mean flow {num(study.river.mean, 'm3/s')}", size=11)
    units = f"{design.units} × {design.turbine.title}\n{num(design.capacity, *study.power_unit)}"
    axes.text(house + 6, 22.5, units, size=11, weight="bold")
    axes.set(xlim=(0, 100), ylim=(-1 - 3.6 * lines, 48), aspect="equal")
    axes.set_axis_off()


def draw(study: Any) -> Shown:
    kinds = dict.fromkeys(f"a {leg.kind}" for leg in study.design.waterway.legs)
    route = f"a weir with {listed(kinds)}" if kinds else "a powerhouse at the weir or dam"
    return _side(
        study,
        caption=f"The scheme from the side, not to scale: {route}, and {study.described}, on the "
        f"{study.river.basis}.",
        alt=f"A side view of {route}, through which the river's water falls.",
    )
