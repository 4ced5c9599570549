"""A generating system: who serves the load, what is built, and how often supply falls short."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import cycle, groupby
from typing import Any

import numpy as np

from hydrolib.display.canvas import drawing, label, legend, measured
from hydrolib.display.palette import BLUE, GREEN, GREY, INK, ORANGE, PALE, PURPLE, RED, SKY
from hydrolib.grid import Plan, Plant, Production
from hydrolib.units import Quantity

__all__ = ["build_out", "by_year", "duration_curve", "lolp_by_year"]

_USUAL = {"hydro": BLUE, "coal": GREY, "oil": ORANGE, "gas turbines": RED, "renewables": GREEN}
_UNSERVED = "Unserved"
_MARKS = ("o-", "s--", "^-.", "d:")
_LOWEST_LOLP = 1e-3  # per cent


def _fills(fuels: Iterable[str]) -> dict[str, dict[str, Any]]:
    """A fill for each fuel. When the colours run out, they come again with hatching."""
    names = list(dict.fromkeys(fuels))
    taken = {_USUAL.get(name.lower()) for name in names}
    free = [c for c in (SKY, PURPLE, *_USUAL.values()) if c not in taken]
    spare = cycle((colour, hatch) for hatch in ("", "///", "...", "xx") for colour in free)
    chosen = {n: (_USUAL[n.lower()], "") if n.lower() in _USUAL else next(spare) for n in names}
    style = {"edgecolor": "white", "linewidth": 0}
    return {
        n: {"facecolor": colour, "hatch": hatch} | style for n, (colour, hatch) in chosen.items()
    }


def stack(run: Production, plants: Sequence[Plant]) -> tuple[np.ndarray, list[tuple[str, float]]]:
    """Each level of load with pumping added, and each band's plant and top in MW, from below.

    A band's area under the curve is its plant's expected energy. Thermal plants lie in merit order.
    A plant short of water lies among them, where its capacity just uses that water.
    """
    load, shares, hours = run.load.power.m, run.load.shares, run.load.duration.m
    running = [plant for plant in plants if plant.name in run.energy]
    mean = {plant.name: 1000 * run.energy[plant.name].m / hours for plant in running}
    firm = {
        p.name: run.capacity[p.name].m * (1 - p.maintenance) * (1 - p.outage_rate) for p in running
    }
    pumps = sum(
        firm[p.name] * (p.pumping_capacity or p.capacity).m / p.capacity.m
        for p in running
        if p.cycle_efficiency
    )
    pumped = 1000 * sum(energy.m for energy in run.pumping_energy.values()) / hours
    heights = np.linspace(0, load.max() + pumps, 500)
    filling = np.clip(heights[:, None] - load, 0, pumps) @ shares
    levels = load + np.clip(np.interp(pumped, filling, heights) - load, 0, pumps)
    heights = np.linspace(0, levels[shares > 0].max(), 500)
    below = np.minimum(heights[:, None], levels) @ shares

    limited = [p.name for p in running if p.energy is not None or p.cycle_efficiency]
    by_cost = sorted(running, key=lambda plant: plant.variable_cost.m)
    thermal = [plant.name for plant in by_cost if plant.name not in limited]
    bands, served = [], 0.0
    for name in [*sorted(limited, key=lambda n: -mean[n] / max(firm[n], 1e-30)), None]:
        start = np.inf
        if name is not None:
            within = np.interp(heights + firm[name], heights, below) - below
            start = below[np.argmax(within <= mean[name] * (1 + 1e-9))]
        for other in thermal:
            if (part := min(mean[other], start - served)) > 0:
                mean[other], served = mean[other] - part, served + part
                bands.append((other, served))
        if name is not None:
            served += mean[name]
            bands.append((name, served))
    return levels, [(name, float(np.interp(top, below, heights))) for name, top in bands]


@drawing
def duration_curve(
    figure: Any, run: Production, plants: Sequence[Plant], fuels: Mapping[str, str]
) -> None:
    """The load-duration curve, filled by the plants that serve it. ``fuels`` groups them."""
    levels, bands = stack(run, plants)
    order = np.argsort(-run.load.power.m, kind="stable")
    ends = np.append(0, np.cumsum(run.load.shares[order])) * run.load.duration.m
    # Hourly loads are thinned, since a page cannot show 8,760 steps. The steep top keeps most.
    kept = np.unique((np.linspace(0, 1, 500) ** 2 * (order.size - 1)).round().astype(int))
    edges, order = np.append(ends[kept], ends[-1]), order[kept]
    figure.set_figheight(4.2)
    axes, fills, base = figure.subplots(), _fills(fuels.values()), 0.0
    shown: dict[str, Any] = {}
    tops = [(fuel, [*part][-1][1]) for fuel, part in groupby(bands, lambda band: fuels[band[0]])]
    if run.unserved_energy > 1e-6 * run.load.energy:
        tops.append((_UNSERVED, np.inf))
        fills[_UNSERVED] = {"facecolor": PALE, "linewidth": 0}
    for fuel, top in tops:
        upper, lower = (np.minimum(levels[order], height) for height in (top, base))
        shown[fuel] = axes.stairs(upper, edges, baseline=lower, fill=True, **fills[fuel])
        base = top
    line = {"baseline": None, "color": INK}
    shown["Load"] = axes.stairs(run.load.power.m[order], edges, lw=1.4, **line)
    if any(energy.m > 1e-6 for energy in run.pumping_energy.values()):
        shown["Load and pumping"] = axes.stairs(levels[order], edges, lw=0.9, ls=":", **line)
    axes.set(xlim=(0, edges[-1]), ylim=(0, None))
    measured(axes.xaxis, "Time for which the load is exceeded", "h")
    measured(axes.yaxis, "Power", "MW")
    legend(figure, 4, shown)


@drawing
def build_out(figure: Any, plan: Plan, capacity: Mapping[str, Quantity]) -> None:
    """The capacity of each fuel in each year of a plan, under the peak load."""
    figure.set_figheight(4.0)
    axes, fills, base = figure.subplots(), _fills(capacity), np.zeros(plan.years.size)
    shown: dict[str, Any] = {}
    for fuel, installed in capacity.items():
        if installed.m.any():
            shown[fuel] = axes.bar(plan.years, installed.m_as("MW"), 0.8, base, **fills[fuel])
            base = base + installed.m_as("MW")
    peaks = [run.load.peak.m for run in plan.production]
    (shown["Peak load"],) = axes.plot(plan.years, peaks, "o-", color=INK, ms=3, lw=1.2)
    measured(axes.yaxis, "Installed capacity", "MW")
    _years(axes)
    legend(figure, 4, shown)


@drawing
def lolp_by_year(figure: Any, years: Any, series: Mapping[str, Any], limit: float) -> None:
    """Loss-of-load probabilities on a log scale. The smallest are drawn on its floor."""
    axes = figure.subplots()
    drawn = np.maximum(100 * np.hstack([*series.values(), limit]), _LOWEST_LOLP)
    low, high = np.log10([drawn.min() / 1.4, drawn.max() * 1.4])
    if high - low < 2:  # too short a span to hold two labelled powers of ten
        low, high = max(np.floor(low), np.log10(_LOWEST_LOLP / 1.4)), np.ceil(high)
    axes.set(yscale="log", ylim=(10**low, 10**high), ylabel=label("Loss-of-load probability", "%"))
    for (name, lolp), style in zip(series.items(), cycle(_MARKS)):
        axes.plot(years, np.maximum(100 * np.asarray(lolp), _LOWEST_LOLP), style, ms=4, label=name)
    axes.axhline(max(100 * limit, _LOWEST_LOLP), color=INK, lw=1, label="Limit")
    axes.yaxis.set_major_formatter(
        lambda value, _: f"≤ {value:g}" if np.isclose(value, _LOWEST_LOLP) else f"{value:g}"
    )
    axes.yaxis.set_minor_formatter("")
    _years(axes)
    legend(figure)


@drawing
def by_year(
    figure: Any, years: Any, series: Mapping[str, Quantity], *, axis: tuple[str, str]
) -> None:
    """Yearly figures from zero up, with NaN left out. ``axis`` is ``(name, unit)``."""
    axes = figure.subplots()
    lines = {
        name: axes.plot(years, values.m_as(axis[1]), style, ms=4)[0]
        for (name, values), style in zip(series.items(), cycle(_MARKS))
    }
    axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
    measured(axes.yaxis, *axis)
    _years(axes)
    legend(figure, 3, lines)


def _years(axes: Any) -> None:
    from matplotlib.ticker import MaxNLocator

    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
    axes.grid(axis="x", visible=False)
    axes.set_xlabel("Year")
