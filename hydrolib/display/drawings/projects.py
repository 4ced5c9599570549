"""A project in time: its schedule and its cash flow."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from hydrolib.display.canvas import drawing, label, legend, thousands
from hydrolib.display.charts import numbers
from hydrolib.display.palette import BLUE, COLOURS, INK, ORANGE
from hydrolib.schedule import ScheduledTask
from hydrolib.units import Quantity

__all__ = ["cash_flow", "gantt"]


@drawing
def gantt(figure: Any, tasks: Mapping[str, ScheduledTask], rounds: Sequence[str]) -> None:
    """A schedule that is gone through once for each of ``rounds``. Slack is a thin line."""
    figure.set_figheight(1.3 + 0.34 * len(tasks))
    axes, rows = figure.subplots(), np.arange(len(tasks))
    start, finish, slack = (
        np.array([getattr(task, name).m_as("day") for task in tasks.values()])
        for name in ("start", "finish", "slack")
    )
    for index, name in enumerate(rounds):
        offset, colour = index * finish.max(), COLOURS[index]
        axes.barh(rows, finish - start, 0.6, offset + start, color=colour, label=name)
        axes.hlines(rows, offset + finish, offset + finish + slack, color=colour)
    axes.set_yticks(rows, [textwrap.fill(name, 30, max_lines=2) for name in tasks])
    axes.invert_yaxis()
    axes.set_xlabel("Time from the first shutdown (days)")
    if len(rounds) > 1:
        legend(figure)


@drawing
def cash_flow(figure: Any, flows: Mapping[str, Quantity], rate: float, unit: str) -> None:
    """Yearly net cash flows from year 0, a panel each, with their running sums."""
    panels = np.atleast_1d(figure.subplots(1, len(flows), sharey=True))
    for axes, (name, flow) in zip(panels, flows.items(), strict=True):
        amounts = numbers(flow, unit)
        years = np.arange(len(amounts))
        discounted = np.cumsum(amounts / (1 + rate) ** years)
        axes.bar(years, amounts, color=BLUE, label="Net cash flow")
        running = f"Running sum, discounted at {100 * rate:.4g} %"
        axes.plot(years, discounted, color=ORANGE, lw=2, label=running)
        axes.axhline(0, color=INK, lw=0.8)
        axes.set(xlabel="Year", title=name)
        thousands(axes.yaxis)
    panels[0].set_ylabel(label("Amount", unit))
    legend(figure)
