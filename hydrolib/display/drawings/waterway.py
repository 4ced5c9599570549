"""A penstock's profile, with its grade line and its pressure envelope."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np

from hydrolib.display.canvas import drawing, label, legend
from hydrolib.display.charts import numbers
from hydrolib.display.palette import BLUE, GREEN, GREY, INK, ORANGE, PALE, RED, SKY
from hydrolib.units import Quantity
from hydrolib.waterway import Transient

__all__ = ["envelope", "profile"]

_ALONG, _ABOVE = "Distance along the pipe", "Height above the valve"


def _pipe(axes: Any, distance: np.ndarray, height: np.ndarray) -> None:
    axes.fill_between(distance, height, 0, color=PALE)
    axes.plot(distance, height, color=INK, marker="o", markersize=3, lw=2, label="Pipe route")


@drawing
def profile(
    figure: Any,
    joints: tuple[Quantity, Quantity],
    pond: Quantity,
    tunnel_loss: Quantity,
    losses: Mapping[str, Sequence[Quantity]],
) -> None:
    """The pipe under its energy grade lines, and those lines again at a larger scale.

    ``losses`` gives, for each line, the sections' lengths and the head lost in each.
    """
    figure.set_figheight(5)
    enlarged, whole = figure.subplots(2, sharex=True, height_ratios=[1, 2])
    _pipe(whole, *(numbers(values, "m") for values in joints))
    enlarged.axhline(numbers(pond, "m"), color=SKY, ls=":", label="Lowest pond level")
    for (name, (length, lost)), style in zip(losses.items(), cycle([(BLUE, "-"), (ORANGE, "--")])):
        along = np.append(0, np.cumsum(numbers(length, "m")))
        grade = numbers(pond - tunnel_loss, "m") - np.append(0, np.cumsum(numbers(lost, "m")))
        enlarged.plot(along, grade, color=style[0], ls=style[1], label=name)
        whole.plot(along, grade, color=style[0], ls=style[1])
    if tunnel_loss.m:
        top, foot = numbers([pond, pond - tunnel_loss], "m")
        enlarged.annotate("", (0, foot), (0, top), arrowprops={"arrowstyle": "->"})
        place = {"textcoords": "offset points", "fontsize": 9}
        enlarged.annotate("lost in the headrace", (0, (top + foot) / 2), (6, 0), **place)
    enlarged.set(ylabel=label("Head", "m"), title="The grade line, enlarged")
    whole.set(xlabel=label(_ALONG, "m"), ylabel=label(_ABOVE, "m"))
    legend(figure, 2)


@drawing
def envelope(
    figure: Any,
    joints: tuple[Quantity, Quantity],
    rating: Quantity,
    closures: Mapping[str, Transient],
) -> None:
    """The highest head of each closure along the pipe, and the lowest of the first.

    ``rating`` is the pressure head that each section's wall was sized for.
    """
    figure.set_figheight(4.4)
    axes = figure.subplots()
    distance, height = (numbers(values, "m") for values in joints)
    _pipe(axes, distance, height)
    ends = np.repeat(np.arange(len(distance)), 2)[1:-1]
    rated = height[ends] + np.repeat(numbers(rating, "m"), 2)
    axes.plot(distance[ends], rated, color=GREY, lw=1, label="Head that the walls are sized for")
    styles = cycle([(BLUE, "-"), (RED, "--"), (GREEN, "-.")])
    for index, ((name, closure), (colour, dash)) in enumerate(
        zip(closures.items(), styles, strict=False)
    ):
        along, highest = numbers(closure.distance, "m"), numbers(closure.highest, "m")
        axes.plot(along, highest, color=colour, ls=dash, label=f"Highest head, {name}")
        if index == 0:
            lowest = numbers(closure.lowest, "m")
            axes.fill_between(
                along, lowest, highest, color=SKY, alpha=0.5, lw=0, label=f"Range, {name}"
            )
    axes.set(xlabel=label(_ALONG, "m"), ylabel=label(_ABOVE, "m"))
    legend(figure, 2)
