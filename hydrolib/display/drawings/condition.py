"""The condition of machines: scores on their scales, a turbine's parts, and usual lifetimes."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hydrolib.condition import LIFETIMES, GeneratorCondition, TurbineCondition
from hydrolib.condition.generator import CLASSES
from hydrolib.display.canvas import drawing, legend
from hydrolib.display.palette import BLUE, GREY, INK, ORANGE, PALE, RED, SKY
from hydrolib.units import Quantity

__all__ = ["francis_section", "generator_scores", "lifetimes"]

_CLASS_TINTS = ("#d4e8f4", "#f1f1f1", "#fae6b8", "#f0bd99")
_STATE_COLOURS = {"sound": SKY, "not all inspected": PALE, "borderline": ORANGE, "critical": RED}
#: One side of a vertical Francis turbine. By the checklist's group: its name, its outline, and
#: the height of its label, which stands on the left where the outline's x is mirrored.
_FRANCIS: dict[str, tuple[str, list[tuple[float, float]], float]] = {
    "T6": ("Shaft", [(0, 1.0), (-0.3, 1.0), (-0.3, 4.2), (0, 4.2)], 4.0),
    "T8": ("Guide bearing", [(-0.3, 2.7), (-0.75, 2.7), (-0.75, 3.4), (-0.3, 3.4)], 3.05),
    "T7": ("Shaft seal", [(-0.3, 1.5), (-0.65, 1.5), (-0.65, 1.95), (-0.3, 1.95)], 2.1),
    "T1": (
        "Runner",
        [(0, 1.0), (-1.9, 1.0), (-2.1, 0), (-2.1, -0.9), (-0.7, -0.3), (0, -1.0)],
        -1.4,
    ),
    "T3": ("Discharge ring", [(-2.2, -0.3), (-2.45, -0.3), (-2.45, -1.3), (-2.2, -1.3)], -2.2),
    "T11": ("Draft tube", [(-2.2, -1.3), (-2.4, -1.3), (-2.9, -3.4), (-2.7, -3.4)], -3.0),
    "T12": ("Aeration", [(0.9, 1.05), (1.05, 1.05), (1.05, 3.7), (0.9, 3.7)], 3.6),
    "T10": (
        "Vane mechanism",
        [(2.6, 1.0), (2.6, 2.2), (1.6, 2.2), (1.6, 1.95), (2.42, 1.95), (2.42, 1.0)],
        2.6,
    ),
    "T9": ("Guide vanes", [(2.2, 0), (2.8, 0), (2.8, 1.0), (2.2, 1.0)], 1.9),
    "T2": (
        "Spiral case",
        [
            (4.5 + radius * np.cos(angle), 0.5 + radius * np.sin(angle))
            for radius, way in ((1.1, 1), (0.92, -1))
            for angle in np.linspace(-2.55, 2.55, 40)[::way]
        ],
        0.5,
    ),
    "T5": ("Stay ring", [(3.0, -0.15), (3.7, -0.15), (3.7, 1.15), (3.0, 1.15)], -1.4),
    "T4": ("Bottom ring", [(2.2, -0.3), (3.0, -0.3), (3.0, 0), (2.2, 0)], -2.3),
}
_WHOLE_UNIT = "T13"
#: Where a label points, for the parts whose middle will not do.
_LABELLED_AT = {"T2": (5.5, 0.5), "T6": (-0.1, 4.0), "T12": (0.98, 3.6)}


def _name(key: str) -> str:
    return key.replace("gates_", "gates, ").replace("_", " ").capitalize()


@drawing
def generator_scores(figure: Any, condition: GeneratorCondition) -> None:
    """Each component's points, and the total, on the scale of its own classes."""
    ratings = {_name(key): rating for key, rating in condition.components.items()}
    ratings["Whole generator"] = condition.overall
    figure.set_figheight(4.2)
    for axes, (name, rating) in zip(figure.subplots(len(ratings)), ratings.items(), strict=True):
        low, high = rating.points.low, rating.points.high
        end = 1.08 * max(1.25 * rating.thresholds[-1], low, high if np.isfinite(high) else 0)
        edges = [0, *rating.thresholds, end]
        for start, stop, tint, words in zip(edges, edges[1:], _CLASS_TINTS, CLASSES, strict=False):
            axes.axvspan(start, stop, color=tint, lw=0, label=_name(words))
        axes.plot([low, min(high, end)], [0, 0], color=INK, lw=3)
        axes.plot(low, 0, "o", color=INK, clip_on=False)
        axes.plot(min(high, end), 0, "o" if np.isfinite(high) else ">", color=INK, clip_on=False)
        axes.set(xlim=(0, end), xticks=edges[:-1], yticks=[0], yticklabels=[name])
        axes.tick_params(labelsize=9, left=False)
        axes.spines["left"].set_visible(False)
        axes.grid(visible=False)
    axes.set_xlabel("Points (more is worse)")
    legend(figure, 4)


def _state(condition: TurbineCondition, group: str) -> str:
    labels = [label for label in condition.answers if label.startswith(f"{group}.")]
    found = {condition.issues.get(label) for label in labels}
    blank = not all(condition.answers[label].answered for label in labels)
    rest = "not all inspected" if blank else "sound"
    return next((state for state in ("critical", "borderline") if state in found), rest)


@drawing
def francis_section(figure: Any, condition: TurbineCondition) -> None:
    """A section through a Francis turbine, not to scale, with each part's worst finding."""
    figure.set_figheight(3.9)
    axes = figure.subplots()
    for group, (name, outline, height) in _FRANCIS.items():
        x, y = np.transpose(outline)
        state, side = _state(condition, group), np.sign(x.mean())
        whole = x.min() <= 0 <= x.max()  # a part on the axis is drawn in one piece
        halves = [(np.append(x, -x[::-1]), np.append(y, y[::-1]))] if whole else [(x, y), (-x, y)]
        for half in halves:
            axes.fill(*half, fc=_STATE_COLOURS[state], ec=INK, lw=0.8)
        point = _LABELLED_AT.get(group, (x.mean(), y.mean()))
        axes.annotate(
            f"{name}\n({state})" if state in ("critical", "borderline") else name,
            point,
            (6.2 * side, height),
            ha="left" if side > 0 else "right",
            va="center",
            fontsize=9,
            arrowprops={"arrowstyle": "-", "color": GREY, "lw": 0.7, "relpos": (side < 0, 0.5)},
        )
    state = _state(condition, _WHOLE_UNIT)
    box = {"boxstyle": "round,pad=0.4", "fc": _STATE_COLOURS[state], "ec": INK, "lw": 0.8}
    axes.text(0, -4.3, f"Tests of the whole unit: {state}", ha="center", fontsize=9, bbox=box)
    for state, colour in _STATE_COLOURS.items():
        axes.fill([], [], fc=colour, ec=INK, lw=0.8, label=_name(state))
    water = {"arrowstyle": "->", "color": BLUE, "lw": 1.5}
    axes.annotate("", (-3.8, 0.5), (-5.1, 0.5), arrowprops=water)
    axes.annotate("", (0, -3.1), (0, -1.5), arrowprops=water)
    axes.set(xlim=(-9, 9.4), ylim=(-4.8, 4.4), aspect="equal")
    axes.set_axis_off()
    legend(figure, 4)


@drawing
def lifetimes(figure: Any, ages: Mapping[str, Quantity]) -> None:
    """The ranges in which each kind of equipment's economic and technical lives end."""
    axes, rows = figure.subplots(), np.arange(len(LIFETIMES))
    for index, (name, colour) in enumerate([("Economic", BLUE), ("Technical", ORANGE)]):
        low, high = np.transpose([lives[index] for lives in LIFETIMES.values()])
        style = {"color": colour, "label": f"{name} life ends"}
        axes.barh(rows + 0.34 * index - 0.17, high - low, 0.3, low, **style)
    for equipment, age in ages.items():
        years, row = age.m_as("year"), list(LIFETIMES).index(equipment)
        axes.plot(years, np.full(years.shape, row), "D", color=INK, label="This plant")
    axes.set_yticks(rows, map(_name, LIFETIMES))
    axes.invert_yaxis()
    axes.set(xlabel="Age (years)", xlim=(0, None))
    legend(figure)
