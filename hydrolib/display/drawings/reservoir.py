"""A chain of reservoirs: its network, its curves, its storage through time and its zones."""

import calendar
import textwrap
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np

from hydrolib.display.canvas import drawing, label, legend, measured, thousands
from hydrolib.display.charts import numbers
from hydrolib.display.palette import BLUE, GREEN, GREY, INK, ORANGE, PALE, RED, SKY
from hydrolib.reservoir import Hydrograph, Plant, Reservoir, RuleCurve, ZoneRule
from hydrolib.reservoir.hydrograph import place_in_year
from hydrolib.units import Quantity
from hydrolib.words import num

__all__ = [
    "flow_history",
    "level_curves",
    "network",
    "operating_curves",
    "rule_curves",
    "spread",
    "storage_history",
    "zones",
]

_MONTHS = [calendar.month_abbr[month] for month in (*range(1, 13), 1)]
#: More demands than this share one box.
_MOST_DEMANDS = 3


def _box(axes: Any, x: float, y: float, text: str, colour: str, dash: str = "-") -> Any:
    frame = {"boxstyle": "round,pad=0.45", "fc": "white", "ec": colour, "lw": 1.6, "ls": dash}
    return axes.text(x, y, text, ha="center", va="center", fontsize=9, bbox=frame)


def _arrow(axes: Any, start: Any, end: Any, *, sideways: bool = False) -> None:
    tail, head = ((1, 0.5), (0, 0.5)) if sideways else ((0.5, 0), (0.5, 1))
    style = {"arrowstyle": "-|>", "color": GREY, "shrinkA": 5, "shrinkB": 6}
    axes.annotate("", head, tail, xycoords=end, textcoords=start, arrowprops=style)


def _name(text: str) -> str:
    return textwrap.fill(text, 22, max_lines=2)


def _plant(title: str, plant: Plant) -> str:
    flow = num(plant.rated_flow, "m3/s", 0)
    return f"{title}\n{plant.units} × {num(plant.capacity / plant.units, 'MW', 0)}, {flow}"


@drawing
def network(
    figure: Any,
    names: Sequence[str],
    reservoirs: Sequence[Reservoir],
    inflows: Sequence[Hydrograph],
    demands: Mapping[str, Quantity],
    new_plant: Plant,
) -> None:
    """Where the water goes, from the top down. ``new_plant`` is added to the first reservoir."""
    rows = 2 * len(reservoirs) + 1 + bool(demands)
    figure.set_figheight(0.8 * rows)
    axes = figure.subplots()
    above: list[Any] = []
    axes.set(xlim=(-1.5, 1.5), ylim=(rows - 0.55, -0.45))
    axes.set_axis_off()
    for k, (name, reservoir, inflow) in enumerate(zip(names, reservoirs, inflows, strict=True)):
        live = num(reservoir.capacity - reservoir.minimum, "MCM", 0)
        lake = _box(axes, 0, 2 * k, f"{_name(name)}\n{live} live", BLUE)
        river = f"{'Residual inflow' if k else 'Inflow'}\n{num(inflow.mean, 'm3/s', 1)}"
        _arrow(axes, _box(axes, -1.1, 2 * k, river, SKY), lake, sideways=True)
        for outlet in above:
            _arrow(axes, outlet, lake)
        above = [
            _box(axes, -0.7, 2 * k + 1, "Spillway", GREY),
            _box(axes, 0, 2 * k + 1, _plant("Existing plant", reservoir.plants[0]), ORANGE),
        ]
        if k == 0:
            above.append(_box(axes, 1, 1, _plant("New plant", new_plant), RED, "--"))
        for outlet in above:
            _arrow(axes, lake, outlet)
    below = _box(axes, 0, 2 * len(reservoirs), "The river below", SKY)
    for outlet in above:
        _arrow(axes, outlet, below)
    means = {name: flows.mean() for name, flows in demands.items()}
    if len(means) > _MOST_DEMANDS:
        means = {f"{len(means)} demands": sum(means.values())}
    for place, (name, mean) in enumerate(means.items()):
        text = f"{_name(name)}\n{num(mean, 'm3/s', 1)}"
        _arrow(axes, below, _box(axes, place - (len(means) - 1) / 2, rows - 1, text, GREEN))


@drawing
def level_curves(figure: Any, reservoir: Reservoir) -> None:
    """Storage and surface area against level, with the range in which the reservoir is run."""
    curve, panels = reservoir.curve, figure.subplots(1, 2, sharey=True)
    sides = [("Storage", curve.storages, "MCM"), ("Surface area", curve.surface, "km2")]
    band = numbers([reservoir.minimum_level, reservoir.full_level], "m")
    for axes, (name, values, unit) in zip(panels, sides, strict=True):
        axes.axhspan(*band, color=SKY, alpha=0.25, lw=0, label="Live storage")
        axes.plot(numbers(values, unit), numbers(curve.levels, "m"), color=BLUE)
        measured(axes.xaxis, name, unit)
        axes.locator_params(axis="x", nbins=4)
    panels[0].set_ylabel(label("Level", "m"))
    legend(figure)


def _years(dates: np.ndarray) -> np.ndarray:
    month, gone = place_in_year(dates)
    return 1970 + dates.astype("datetime64[Y]").astype(int) + (month + gone) / 12


def _year_axis(axes: Any) -> None:
    axes.set_xlabel("Year")
    axes.locator_params(axis="x", integer=True)
    axes.margins(x=0.01)
    thousands(axes.yaxis)


@drawing
def flow_history(figure: Any, inflow: Hydrograph, spill: Hydrograph) -> None:
    """The mean flow of each month, and the part of it that was spilled."""
    figure.set_figheight(3)
    axes, inflow, spill = figure.subplots(), inflow.monthly(), spill.monthly()
    edges, flow = _years(inflow.calendar.edges), numbers(inflow.flow, "m3/s")
    axes.stairs(flow, edges, fill=True, color=BLUE, label="Inflow")
    if spill.flow.m.any():
        kept = flow - numbers(spill.flow, "m3/s")
        axes.stairs(flow, edges, baseline=kept, fill=True, color=ORANGE, label="Of which spilled")
        legend(figure)
    axes.set_ylabel(label("Monthly mean flow", "m3/s"))
    _year_axis(axes)


@drawing
def storage_history(
    figure: Any,
    dates: np.ndarray,
    names: Sequence[str],
    reservoirs: Sequence[Reservoir],
    paths: Mapping[str, Sequence[Quantity]],
) -> None:
    """A panel for each reservoir. Each of ``paths`` holds the storages of every one of them."""
    figure.set_figheight(1.2 + 1.8 * len(reservoirs))
    panels = np.atleast_1d(figure.subplots(len(reservoirs), sharex=True))
    for k, (axes, name, reservoir) in enumerate(zip(panels, names, reservoirs, strict=True)):
        styles = cycle([(BLUE, "-"), (ORANGE, "--")])
        for (title, storages), (colour, dash) in zip(paths.items(), styles, strict=False):
            line = {"color": colour, "ls": dash, "lw": 1.1, "label": title}
            axes.plot(_years(dates), numbers(storages[k], "MCM"), **line)
        limits = numbers([reservoir.minimum, reservoir.capacity], "MCM")
        for limit in limits:
            axes.axhline(limit, color=GREY, ls=":", lw=1, label="Full and minimum")
        axes.set(title=name, ylabel=label("Storage", "MCM"), ylim=(0, 1.05 * limits[1]))
        _year_axis(axes)
        axes.label_outer()
    legend(figure)


def _year_of(rule: ZoneRule) -> list[np.ndarray]:
    return [np.resize(numbers(c.storage, "MCM"), 13) for c in (rule.low, rule.middle, rule.high)]


def _month_axis(axes: Any, name: str = "Storage", unit: str = "MCM") -> None:
    axes.set_xticks(range(13), _MONTHS)
    axes.set(xlim=(0, 12), xlabel="First of the month")
    measured(axes.yaxis, name, unit)


@drawing
def rule_curves(figure: Any, dates: np.ndarray, storage: Quantity, rule: ZoneRule) -> None:
    """Every year of a monthly path of storages, laid over one another, and the three curves."""
    axes, month = figure.subplots(), place_in_year(dates)[0]
    stored = numbers(storage, "MCM")
    for start in range(-month[0], len(month) - 1, 12):
        steps = np.arange(max(start, 0), min(start + 13, len(month)))
        axes.plot(steps - start, stored[steps], color=GREY, lw=0.6, alpha=0.6, label="One year")
    styles = {"Low": (RED, "--"), "Middle": (BLUE, "-"), "High": (INK, "-.")}
    for values, (name, (colour, dash)) in zip(_year_of(rule), styles.items(), strict=True):
        axes.plot(values, color=colour, ls=dash, lw=2, label=name)
    _month_axis(axes)
    legend(figure, 4)


@drawing
def zones(figure: Any, reservoir: Reservoir, rule: ZoneRule) -> None:
    """The four zones between the minimum level and the full level."""
    figure.set_figheight(4)
    axes = figure.subplots()
    least, most = numbers([reservoir.minimum, reservoir.capacity], "MCM")
    edges = [np.full(13, least), *_year_of(rule), np.full(13, most)]
    styles = {
        "A: the peak, at reduced flow": (ORANGE, ""),
        "B1: the peak, at full flow": (SKY, ""),
        "B2: pass the inflow": (BLUE, ""),
        "C: release down to B2": (RED, "////"),
    }
    for k, (name, (colour, hatch)) in enumerate(styles.items()):
        fill = {"fc": (colour, 0.45 if k == 0 else 1), "ec": "white", "hatch": hatch, "lw": 0.5}
        axes.fill_between(range(13), edges[k], edges[k + 1], label=name, **fill)
        depth = edges[k + 1] - edges[k]
        widest = 2 + np.argmax(depth[2:-2])
        if depth[widest] > 0.05 * most:
            ink = {"color": "white" if colour == BLUE else INK, "weight": "bold"}
            middle = edges[k][widest] + depth[widest] / 2
            axes.text(widest, middle, name.partition(":")[0], ha="center", va="center", **ink)
    axes.fill_between([0, 12], 0, least, color=PALE)
    axes.set_ylim(0, most)
    _month_axis(axes)
    legend(figure, 2)


@drawing
def operating_curves(
    figure: Any, reservoir: Reservoir, stations: Mapping[str, Mapping[str, RuleCurve]]
) -> None:
    """Levels through the year: a colour for each station, and a dash for each of its curves."""
    axes = figure.subplots()
    for (station, curves), colour in zip(stations.items(), cycle([BLUE, ORANGE])):
        for (name, curve), dash in zip(curves.items(), cycle(["-", "--"])):
            levels = np.resize(numbers(reservoir.curve.level(curve.storage), "m"), 13)
            axes.plot(levels, color=colour, ls=dash, label=f"{station}, {name}")
    _month_axis(axes, "Level", "m")
    legend(figure, 2)


@drawing
def spread(
    figure: Any,
    labels: Sequence[str],
    members: Sequence[Any],
    marks: Mapping[str, Any],
    *,
    axis: tuple[str, str],
    limit: float | None = None,
) -> None:
    """For each label, the range of its values over an ensemble, under one or two marked values."""
    figure.set_figheight(1.5 + 0.27 * len(labels))
    axes, rows = figure.subplots(), np.arange(len(labels))
    values = np.array([numbers(row, axis[1]) for row in members])
    title = f"Range over {values.shape[1]} synthetic records"
    axes.hlines(rows, values.min(1), values.max(1), color=SKY, lw=6, label=title)
    shapes: list[dict[str, Any]] = [
        {"marker": "o", "color": INK, "ms": 4},
        {"marker": "D", "color": RED, "mfc": "none"},
    ]
    for (name, marked), shape in zip(marks.items(), shapes, strict=False):
        axes.plot(numbers(marked, axis[1]), rows, ls="", label=name, **shape)
    if limit is not None:
        axes.axvline(limit, color=GREY, lw=1)
    axes.set_yticks(rows, [textwrap.shorten(name, 36, placeholder="…") for name in labels])
    axes.set(xlabel=label(*axis), ylim=(len(labels) - 0.4, -0.6))
    legend(figure, 2)
