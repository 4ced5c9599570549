"""A pumped-storage site: its long section, its dams, its cash flow and a week's trading."""

from collections import defaultdict
from itertools import cycle
from typing import Any

import numpy as np

from hydrolib.display.canvas import drawing, label, legend, measured
from hydrolib.display.charts import in_shown_lengths
from hydrolib.display.palette import BLUE, GREEN, GREY, INK, ORANGE, PALE, PURPLE, RED, SKY
from hydrolib.economics.appraisal import SIGNS, Appraisal
from hydrolib.economics.market import Dispatch
from hydrolib.studies.kiriketi.inputs import Dam, Inputs
from hydrolib.studies.kiriketi.layout import Layout, Reservoir
from hydrolib.words import num

__all__ = ["cash_lines", "dam_faces", "dispatch_week"]

_ROCK, _CONCRETE, _FILL = "#ece5d8", "#9a9a9a", "#b89b72"
_GROUPS = {
    "replacement": "Renewals",
    "residual": "Residual value",
    "spared": "Gas turbines not built",
}


def _note(axes: Any, text: str, at: tuple[float, float], dx: float, dy: float) -> None:
    axes.annotate(
        text,
        at,
        (dx, dy),
        textcoords="offset points",
        ha="left" if dx > 0 else "right" if dx < 0 else "center",
        va="bottom" if dy > 0 else "top",
        fontsize=9,
        arrowprops={"arrowstyle": "-", "color": GREY, "lw": 0.7},
    )


def _conduit(name: str, length: Any, bore: Any) -> str:
    return f"{name}\n{num(length, 'm', 0)} × {num(bore.diameter, 'm', 1)}"


def _pond(axes: Any, dam: Dam, pond: Reservoir, shore: float, wall: float) -> list[Any]:
    """Draw a reservoir from its shore to its dam, and return its bed from the shore outward."""
    crest = (pond.high_water + dam.drawdown / 10 if dam.crest_level is None else dam.crest_level).m
    height = dam.height.m if dam.is_new else 1.5 * (crest - pond.low_water.m)  # type: ignore[union-attr]
    base, out = crest - height, np.sign(wall - shore) * height
    fill = dam.kind == "fill"
    back, front = (dam.upstream_slope, 1.6) if fill else (0, 0.8)
    heel, toe = wall - out * back, wall + out * front
    axes.fill_between([shore, wall], base, pond.high_water.m, color=SKY, lw=0, zorder=1)
    axes.fill_between([shore, wall], base, pond.low_water.m, color=BLUE, lw=0, zorder=1)
    if dam.is_new:
        colour = _FILL if fill else _CONCRETE
        axes.fill([heel, wall, toe], [base, crest, base], color=colour, ec=INK, lw=0.7, zorder=3)
    else:
        toe = wall
    return [(shore, crest), (shore + 0.25 * (wall - shore), base), (toe, base)]


@drawing
def long_section(figure: Any, inputs: Inputs, layout: Layout) -> None:
    """Levels and lengths are to scale. The ground and the powerhouse's depth are sketched."""
    figure.set_figheight(4.4)
    axes, upper, lower = figure.subplots(), layout.upper, layout.lower
    top, bottom = upper.low_water.m, lower.low_water.m
    head, shaft, tail = (
        part.length.m for part in (inputs.headrace, inputs.penstock, inputs.tailrace)
    )
    fall = min(1.06 * (top - bottom), shaft)
    # What a short penstock cannot fall, the tunnels must.
    knee = top - max(top - bottom - fall, 0) * head / max(head + tail, 1)
    x = np.cumsum([0, head, np.sqrt(shaft**2 - fall**2), tail])
    z = np.array([top, knee, knee - fall, bottom if tail else knee - fall])
    width = 0.2 * max(x[-1], top - bottom)
    outlet = max(x[-1], x[2] + 0.5 * width)  # keeps the powerhouse clear of the water
    left = _pond(axes, inputs.upper_dam, upper, 0.2 * width, -0.8 * width)
    right = _pond(axes, inputs.lower_dam, lower, outlet - 0.2 * width, outlet + 0.8 * width)
    cover = 0.12 * (top - bottom)
    # The brow stands over the penstock, so that a headrace of any length stays in the rock.
    brow = max(min(x[1] + 0.3 * width, x[1:3].mean()), 0.21 * width)
    foot = max(x[2], brow + 0.05 * width)
    hill = [(brow, left[0][1] + cover / 4), (foot, max(z[2], right[0][1]) + cover)]
    between = [point for point in hill if left[0][0] < point[0] < right[0][0]]
    ground = np.array([*left[::-1], *between, *right])
    floor = min(z[2], right[1][1]) - 2 * cover
    axes.fill_between(*ground.T, floor, color=_ROCK, ec=GREY, lw=0.7, zorder=2)
    axes.plot([*x, outlet], [*z, bottom], color=INK, lw=1.5, zorder=4)
    axes.plot(x[1:3], z[1:3], color=RED, lw=3, zorder=4)
    axes.plot(x[2], z[2], "s", color=INK, ms=9, zorder=5)
    for length, bore, pond, name, at, along in (
        (inputs.headrace.length, layout.headrace, upper, "Headrace and\nsurge tank", 0, 1),
        (inputs.tailrace.length, layout.tailrace, lower, "Tailrace and surge tank", 2, 0.2),
    ):
        if length.m:
            middle = (x[at : at + 2].mean(), z[at : at + 2].mean())
            _note(axes, _conduit(name, length, bore), middle, 0, -16)
            tank, base = (np.interp(along, [0, 1], values[at : at + 2]) for values in (x, z))
            axes.plot([tank, tank], [base, pond.high_water.m], color=INK, lw=2.5, zorder=4)
    text = _conduit("Penstock", inputs.penstock.length, layout.penstock)
    cramped = x[2] < 0.3 * x[-1]  # a long tailrace leaves no room on the left
    _note(axes, text, (x[1:3].mean(), z[1:3].mean()), *((30, 6) if cramped else (-22, -14)))
    text = f"Powerhouse\n{num(layout.capacity, 'MW')}"
    _note(axes, text, (x[2], z[2]), *((24, 42) if cramped else (-40, 1)))
    for name, pond, at, dx, dy in (
        ("Upper", upper, -0.4 * width, 10, 14),
        ("Lower", lower, outlet + 0.3 * width, 0, 40),
    ):
        text = f"{name} reservoir\n{num(pond.low_water, 'm', 0)} to {num(pond.high_water, 'm', 0)}"
        _note(axes, text, (at, pond.high_water.m), dx, dy)
    axes.set_ylim(floor, left[0][1] + 1.8 * cover)
    axes.margins(x=0.02)
    axes.grid(visible=False)
    in_shown_lengths(axes, "Distance from the intake", "Level")


@drawing
def dam_faces(figure: Any, inputs: Inputs, layout: Layout) -> None:
    """The new dams from upstream, with the band that the water moves through."""
    both = {"Upper": (inputs.upper_dam, layout.upper), "Lower": (inputs.lower_dam, layout.lower)}
    dams: dict[str, Any] = {name: pair for name, pair in both.items() if pair[0].is_new}
    figure.set_figheight(2.3)
    true_shape = all(dam.crest_length < 8 * dam.height for dam, _ in dams.values())
    panels = figure.subplots(1, len(dams), sharex=true_shape, sharey=True, squeeze=False)[0]
    for axes, (name, (dam, pond)) in zip(panels, dams.items(), strict=True):
        first, base = axes is panels[0], dam.crest_level - dam.height
        for low, high, colour, what in (
            (0, dam.height.m, _CONCRETE, "Dam"),
            ((pond.low_water - base).m, (pond.high_water - base).m, SKY, "Drawdown"),
        ):
            half = (
                np.interp([low, high], [0, dam.height.m], [dam.bed_width.m, dam.crest_length.m]) / 2
            )
            axes.fill_betweenx([low, high], -half, half, color=colour, lw=0, label=what)
        axes.set(aspect="equal" if true_shape else "auto")
        in_shown_lengths(axes, "Across the valley", "Height" if first else "")
        axes.set_title(f"{name} dam: {num(dam.height, 'm')} × {num(dam.crest_length, 'm')}")
    legend(figure)


@drawing
def cash_lines(figure: Any, appraisal: Appraisal) -> None:
    """What a site earns or saves above the axis, and what it costs below it."""
    figure.set_figheight(4.2)
    axes, years, net = figure.subplots(), appraisal.years, appraisal.by_year()
    bars: dict[str, Any] = defaultdict(float)
    for name, line in appraisal.lines.items():
        bars[_GROUPS.get(line.kind, name)] += SIGNS[line.kind] * appraisal.padded(line.yearly.m)
    above, below = np.zeros((2, years.size))
    colours = cycle([RED, GREEN, ORANGE, PURPLE, SKY, GREY, BLUE, _FILL])
    for (name, amounts), colour in zip(bars.items(), colours, strict=False):
        if (due := amounts != 0).any():
            base = np.where(amounts > 0, above, below)
            axes.bar(years[due], amounts[due], 0.85, base[due], color=colour, label=name)
        above, below = above + np.maximum(amounts, 0), below + np.minimum(amounts, 0)
    axes.plot(years, net.m, color=INK, marker=".", lw=1, label="Net")
    axes.axhline(0, color=PALE, lw=0.8)
    axes.use_sticky_edges = False
    axes.set_xlabel("Years from the start of construction")
    measured(axes.yaxis, "Amount", f"{net.units:~C}")
    legend(figure, 3)


@drawing
def dispatch_week(figure: Any, plan: Dispatch) -> None:
    """The price, the power and the store's level, in the week whose margin is the median."""
    price, power = plan.prices.price, (plan.generating - plan.pumping).m
    starts = plan.prices.day_starts[::7]
    margins = np.add.reduceat(price.m * power, starts)[: max(len(starts) - 1, 1)]
    first = starts[np.argsort(margins)[len(margins) // 2]]
    week = slice(first, first + 168)
    days = np.arange(len(power[week])) / 24
    figure.set_figheight(5)
    top, middle, bottom = figure.subplots(3, sharex=True)
    top.step(days, price.m[week], where="post", color=INK, lw=1.2)
    top.set_ylabel(label("Price", f"{price.units:~C}").replace(" (", "\n("))
    for name, part, colour in (("Generating", np.maximum, BLUE), ("Pumping", np.minimum, ORANGE)):
        middle.fill_between(days, part(power[week], 0), step="post", color=colour, lw=0, label=name)
    middle.set_ylabel("Power\n(MW)")
    bottom.plot(days + 1 / 24, plan.stored.m_as("GWh")[week], color=GREEN)
    bottom.set(ylabel="Stored\n(GWh)", xlabel=f"Days from {str(plan.prices.times[first])[:10]}")
    legend(figure)
