"""Plain line and bar charts of quantities."""

import textwrap
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np

from hydrolib.display.canvas import drawing, label, legend, level, measured, thousands
from hydrolib.display.palette import DASHES, GREY
from hydrolib.record.outcomes import magnitude
from hydrolib.units import Quantity
from hydrolib.units.systems import as_shown
from hydrolib.words import digits_text

#: Keeps a line from running through a label.
_CLEAR = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}


def numbers(values: Any, unit: str) -> np.ndarray:
    """Quantities or ratios as plain numbers, for an axis that is labelled with ``unit``."""
    if isinstance(values, Quantity | np.ndarray | int | float):
        return np.asarray(magnitude(values, as_shown(unit, None, values)[0]), dtype=float)
    return np.array([magnitude(v, as_shown(unit, None, v)[0]) for v in values], dtype=float)


def in_shown_lengths(axes: Any, x: str, y: str) -> None:
    """Name and mark the axes of a drawing made in metres, in the lengths that the record shows."""
    from matplotlib.ticker import MaxNLocator

    scale = float(numbers(Quantity(1.0, "m"), "m"))
    for axis, name, ends in ((axes.xaxis, x, axes.get_xlim()), (axes.yaxis, y, axes.get_ylim())):
        low, high = scale * np.array(ends)
        ticks = [
            t for t in MaxNLocator(6, steps=[1, 2, 5]).tick_values(low, high) if low <= t <= high
        ]
        axis.set_ticks(np.array(ticks) / scale, [digits_text(tick, None) for tick in ticks])
        axis.set_label_text(name and label(name, "m"))


@drawing
def line_chart(
    figure: Any,
    x: Any,
    series: Mapping[str, Any],
    *,
    x_axis: tuple[str, str],
    y_axis: tuple[str, str],
    log: str = "",
    marks: Mapping[str, Any] | None = None,
    levels: Mapping[str, Any] | None = None,
) -> None:
    """Lines over one x. An axis is ``(name, unit)``; ``log`` may hold ``"x"`` and ``"y"``.

    ``marks`` are labelled vertical lines, and ``levels`` horizontal ones.
    """
    axes = figure.subplots()
    for (name, values), dash in zip(series.items(), cycle(DASHES)):
        axes.plot(numbers(x, x_axis[1]), numbers(values, y_axis[1]), dash, label=name)
    if np.issubdtype(np.asarray(getattr(x, "m", x)).dtype, np.integer) and "x" not in log:
        axes.locator_params(axis="x", integer=True)
    ordered = sorted((marks or {}).items(), key=lambda mark: numbers(mark[1], x_axis[1]))
    for number, (name, value) in enumerate(ordered):
        at = float(numbers(value, x_axis[1]))
        axes.axvline(at, color=GREY, lw=1)
        place = {"xycoords": ("data", "axes fraction"), "textcoords": "offset points"}
        left = number == 0 and len(ordered) > 1  # so that two close labels stand apart
        words = {"ha": "right" if left else "left", "va": "bottom", "rotation": 90, "fontsize": 9}
        backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.7, "pad": 0.5}
        axes.annotate(name, (at, 0), (-3 if left else 3, 4), bbox=backing, **words, **place)
    for name, value in (levels or {}).items():
        level(axes, name, float(numbers(value, y_axis[1])))
    axes.set(xlabel=label(*x_axis), ylabel=textwrap.fill(label(*y_axis), 34))
    axes.set(**{f"{which}scale": "log" for which in log})
    thousands(axes.yaxis)
    if "x" in log:
        thousands(axes.xaxis)
    for which in log:
        getattr(axes, f"{which}axis").set_minor_formatter("")
    if len(series) > 1:
        legend(figure)


@drawing
def bar_chart(
    figure: Any,
    labels: Sequence[str],
    series: Mapping[str, Any],
    *,
    axis: tuple[str, str],
    digits: int | None = None,
    stacked: bool = False,
    mark: Any = None,
) -> None:
    """Horizontal bars, side by side or stacked. ``axis`` is ``(name, unit)``; ``mark`` a line."""
    digits = as_shown(axis[1], digits)[1]
    across = 1 if stacked else len(series)
    figure.set_figheight(1.2 + len(labels) * (0.16 + 0.2 * across))
    axes, rows, left = figure.subplots(), np.arange(len(labels)), np.zeros(len(labels))
    for index, (name, values) in enumerate(series.items()):
        lengths = numbers(values, axis[1])
        offset = 0 if stacked else (index - (across - 1) / 2) * 0.76 / across
        bars = axes.barh(rows + offset, lengths, 0.72 / across, left if stacked else 0, label=name)
        left = left + lengths
        if not stacked or index == len(series) - 1:
            texts = [digits_text(value, digits) for value in (left if stacked else lengths)]
            axes.bar_label(bars, texts, padding=3, fontsize=9, bbox=_CLEAR)
    if mark is not None:
        axes.axvline(float(numbers(mark, axis[1])), color=GREY, lw=1, zorder=0.8)
    axes.set_yticks(rows, [textwrap.fill(str(name), 30, max_lines=3) for name in labels])
    axes.invert_yaxis()
    axes.grid(axis="y", visible=False)
    axes.margins(x=0.14)
    measured(axes.xaxis, *axis)
    if len(series) > 1:
        legend(figure)
