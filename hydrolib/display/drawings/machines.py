"""A Pelton runner to scale, and the heads and flows of each type of turbine."""

from typing import Any

import numpy as np

from hydrolib.display.canvas import drawing, legend, measured
from hydrolib.display.charts import numbers
from hydrolib.display.palette import BLUE, COLOURS, DASHES, GREY, INK, PALE, SKY
from hydrolib.machines import TURBINE_KINDS, PeltonRunner
from hydrolib.units import Q, Quantity
from hydrolib.units.systems import as_shown
from hydrolib.words import num

__all__ = ["pelton", "turbine_chart"]


def _drawn(length: Any) -> float:
    return float(numbers(length, "m"))


def _dimension(axes: Any, start: Any, end: Any, symbol: str, size: Quantity) -> None:
    text, rotation = f"{symbol} = {num(size, 'm', 3)}", 90 if start[0] == end[0] else 0
    axes.annotate("", start, end, arrowprops={"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0})
    middle = (np.array(start) + np.array(end)) / 2
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    axes.text(*middle, text, ha="center", va="center", rotation=rotation, fontsize=9, bbox=box)


@drawing
def pelton(figure: Any, runner: PeltonRunner) -> None:
    """The runner with its jets, and a bucket's face. Main dimensions are true; outlines are not."""
    figure.set_figheight(4)
    wheel, face = figure.subplots(1, 2, width_ratios=[3, 2])
    _wheel(wheel, runner)
    _bucket(face, runner)
    for axes in (wheel, face):
        axes.set(aspect="equal", xlabel=as_shown("m")[0])
        axes.grid(False)
        axes.autoscale_view()
    wheel.set_ylabel(as_shown("m")[0])


def _wheel(axes: Any, runner: PeltonRunner) -> None:
    from matplotlib.patches import Circle, Ellipse, Polygon

    pitch, outer = _drawn(runner.pitch_diameter) / 2, _drawn(runner.outer_diameter) / 2
    length, jet = _drawn(runner.bucket_length), _drawn(runner.jet_diameter)
    axes.add_patch(Circle((0, 0), outer - 0.9 * length, facecolor=PALE, edgecolor=GREY))
    for angle in np.linspace(0, 2 * np.pi, runner.buckets, endpoint=False):
        centre = (outer - length / 2) * np.array([np.cos(angle), np.sin(angle)])
        style = {"facecolor": "white", "edgecolor": INK, "lw": 0.8}
        axes.add_patch(
            Ellipse(tuple(centre), length, 0.33 * length, angle=np.degrees(angle), **style)
        )
    for angle in np.linspace(0, 2 * np.pi, runner.jets, endpoint=False):
        turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        reach = -0.95 * pitch
        stream = [(0, -0.5), (reach, -0.5), (reach, 0.5), (0, 0.5)]
        nozzle = [(reach, -0.5), (reach - 2 * jet, -1), (reach - 2 * jet, 1), (reach, 0.5)]
        for outline, colour in ((stream, SKY), (nozzle, GREY)):
            corners = np.array([(x, pitch + y * jet) for x, y in outline]) @ turn
            axes.add_patch(Polygon(corners, facecolor=colour, alpha=0.8))
    axes.add_patch(Circle((0, 0), pitch, fill=False, edgecolor=BLUE, ls="--"))
    _dimension(axes, (-pitch, 0), (pitch, 0), "D", runner.pitch_diameter)
    jets = "1 jet" if runner.jets == 1 else f"{runner.jets} jets"
    axes.set_title(f"{runner.buckets} buckets, {jets}")


def _bucket(axes: Any, runner: PeltonRunner) -> None:
    from matplotlib.patches import Circle, Ellipse

    width, length = _drawn(runner.bucket_width), _drawn(runner.bucket_length)
    jet = _drawn(runner.jet_diameter)
    for side in (-1, 1):
        axes.add_patch(
            Ellipse((side * width / 4, 0), width / 2, length, facecolor=PALE, edgecolor=INK)
        )
    axes.plot([0, 0], [-0.4 * length, 0.4 * length], color=INK, lw=2)
    axes.add_patch(
        Circle((0, length / 4), jet / 2, facecolor=SKY, edgecolor=BLUE, alpha=0.8, zorder=3)
    )
    axes.text(
        0, 0.6 * length, f"jet, d = {num(runner.jet_diameter, 'm', 3)}", ha="center", fontsize=9
    )
    below, beside = -0.65 * length, 0.62 * width
    _dimension(axes, (-width / 2, below), (width / 2, below), "B", runner.bucket_width)
    _dimension(axes, (beside, -length / 2), (beside, length / 2), "L", runner.bucket_length)
    axes.set(
        xlim=(-0.6 * width, 0.75 * width), ylim=(-0.85 * length, 0.85 * length), title="A bucket"
    )


@drawing
def turbine_chart(figure: Any, net_head: Quantity, flow: Quantity) -> None:
    """One unit among the heads and flows for which each type is usually built."""
    figure.set_figheight(4.6)
    axes = figure.subplots()
    for place, kind in enumerate(TURBINE_KINDS.values()):
        x, y = numbers(Q(kind.flows, "m3/s"), "m3/s"), numbers(Q(kind.usual_heads, "m"), "m")
        outline = x[[0, 1, 1, 0, 0]], y[[0, 0, 1, 1, 0]]
        axes.fill(*outline, color=COLOURS[place], alpha=0.08, lw=0)
        name = kind.title.capitalize()
        axes.plot(*outline, color=COLOURS[place], ls=DASHES[place % 4], lw=1.6, label=name)
    at = numbers(flow, "m3/s"), numbers(net_head, "m")
    axes.plot(*at, "*", color=INK, ms=15, label="One unit at this site")
    axes.set(xscale="log", yscale="log")
    measured(axes.xaxis, "Flow of one unit", "m3/s")
    measured(axes.yaxis, "Net head", "m")
    legend(figure, 4)
