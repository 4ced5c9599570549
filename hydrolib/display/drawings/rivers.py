"""A river's hydrograph and duration curve."""

from collections.abc import Mapping
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np

from hydrolib.display.canvas import canvas, drawing, legend, level, measured
from hydrolib.display.charts import numbers
from hydrolib.display.palette import BLUE, DASHES, RED
from hydrolib.reservoir import flow_duration
from hydrolib.units import Quantity

__all__ = ["duration_curves", "hydrograph"]


def _hydrograph(axes: Any, edges: np.ndarray, flows: Quantity, observed: np.ndarray) -> None:
    """``edges`` are the first day of each step, and the day after the last."""
    values = numbers(flows, "m3/s")
    axes.plot(edges, np.append(values, values[-1]), color=BLUE, lw=0.7, drawstyle="steps-post")
    turns = np.flatnonzero(np.diff(np.concatenate([[True], observed, [True]])))
    if turns.size:
        spans = [(edges[a], edges[b] - edges[a]) for a, b in turns.reshape(-1, 2)]
        style = {"facecolor": RED, "edgecolor": RED, "alpha": 0.3, "lw": 0.8}
        name = f"No value in the file: {np.sum(~observed):,} of {len(observed):,} steps"
        axes.broken_barh(spans, (0, 1), transform=axes.get_xaxis_transform(), label=name, **style)
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0)
    from matplotlib.dates import ConciseDateFormatter

    axes.xaxis.set_major_formatter(ConciseDateFormatter(axes.xaxis.get_major_locator()))
    measured(axes.yaxis, "Flow", "m3/s")


def _durations(axes: Any, curves: Mapping[str, Quantity], levels: Mapping[str, Quantity]) -> None:
    for (name, flows), dash in zip(curves.items(), cycle(DASHES)):
        shares, ranked = flow_duration(flows[np.isfinite(flows.m)])
        axes.plot(100 * shares, numbers(ranked, "m3/s"), dash, label=name)
    first = next(iter(curves.values()))
    positive = numbers(first[first.m > 0], "m3/s")
    if positive.size and positive.max() > 20 * np.quantile(positive, 0.05):
        axes.set(yscale="log", ylim=(np.quantile(positive, 0.01) / 5, None))
        axes.yaxis.set_minor_formatter("")
    for name, flow in levels.items():
        level(axes, name, float(numbers(flow, "m3/s")))
    axes.set(xlabel="Share of the time that the flow is equalled or exceeded (%)", xlim=(0, 100))
    measured(axes.yaxis, "Flow", "m3/s")


@drawing
def hydrograph(figure: Any, edges: np.ndarray, flows: Quantity, observed: np.ndarray) -> None:
    """Flows against time, with the steps that were not ``observed`` shaded."""
    figure.set_figheight(3)
    _hydrograph(figure.subplots(), edges, flows, observed)


@drawing
def duration_curves(
    figure: Any, curves: Mapping[str, Quantity], levels: Mapping[str, Quantity]
) -> None:
    """The duration curve of each run of flows, with some named flows across them."""
    _durations(figure.subplots(), curves, levels)
    legend(figure)


def save_flows(record: Any, folder: Path) -> None:
    """Write ``flows.png`` and ``flows.csv`` for a flow record."""
    record.to_series().to_csv(folder / "flows.csv")
    end = record.dates[-1] + np.timedelta64(int(record.durations.m[-1]), "D")
    with canvas() as figure:
        figure.set_size_inches(8, 7)
        above, below = figure.subplots(2)
        _hydrograph(above, np.append(record.dates, end), record.flows, record.observed)
        _durations(below, {"Flow": record.flows}, {"Mean": record.mean})
        figure.suptitle(record.name[:80], x=0.02, ha="left")
        figure.savefig(folder / "flows.png", dpi=150)
