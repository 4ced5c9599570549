"""Lives of a fleet: survival curves, Weibull paper, and estimators tried on a known life."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hydrolib.display.canvas import drawing, legend
from hydrolib.display.palette import BLUE, GREY, INK, ORANGE, RED, SKY
from hydrolib.reliability import (
    Life,
    LifeData,
    SurvivalCurve,
    retired_share_reliability,
)
from hydrolib.reliability.estimators import weibull_ordinate
from hydrolib.units import Q

__all__ = ["estimator_spread", "fleet_ages", "survival", "weibull_paper"]


def _panels(figure: Any, titles: Mapping[str, Any]) -> list[Any]:
    panels = figure.subplots(1, len(titles), sharey=True, squeeze=False)[0]
    for axes, title in zip(panels, titles, strict=True):
        axes.set(title=title, xlabel="Age (years)")
    return list(panels)


@drawing
def fleet_ages(figure: Any, fleets: Mapping[str, LifeData]) -> None:
    """How many units of each fleet were retired at each age, and how many still run at it."""
    figure.set_figheight(3)
    panels = _panels(figure, fleets)
    for axes, data in zip(panels, fleets.values(), strict=True):
        ages = data.ages.m
        edges = np.arange(0, ages.max() + 5.001, 5)
        axes.hist(
            [ages, ages],
            edges,
            weights=[data.failed, data.running],
            stacked=True,
            rwidth=0.9,
            color=[RED, SKY],
            label=["Retired at this age", "Still running at this age"],
        )
    panels[0].set_ylabel("Units, in steps of five years")
    legend(figure)


@drawing
def weibull_paper(figure: Any, fleets: Mapping[str, tuple[LifeData, Life | None]]) -> None:
    """The share not retired, on axes that make a Weibull straight, and the line through it."""
    figure.set_figheight(3.2)
    panels = _panels(figure, fleets)
    for axes, (data, line) in zip(panels, fleets.values(), strict=True):
        height = weibull_ordinate(retired_share_reliability(data))
        on_paper = np.isfinite(height)
        ages = data.ages[on_paper]
        axes.plot(ages.m, height[on_paper], ".", color=GREY, label="Share not retired")
        if line:
            straight = weibull_ordinate(line.reliability(ages))
            axes.plot(ages.m, straight, color=ORANGE, label="Least-squares line")
        axes.set(xscale="log", xlim=(1, 1.2 * max(data.ages.m.max(), 10)))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("")
    panels[0].set_ylabel("ln ln (1/R)")
    legend(figure)


@drawing
def survival(
    figure: Any, fleets: Mapping[str, tuple[LifeData, SurvivalCurve, Life]], share: bool = True
) -> None:
    """Each fleet's Kaplan-Meier curve and bounds, a fitted life, and the ``share`` not retired."""
    panels = _panels(figure, fleets)
    for axes, (data, curve, life) in zip(panels, fleets.values(), strict=True):
        seen = data.at_risk > 0
        ages = data.ages.m[seen]
        band = {"step": "post", "color": SKY, "alpha": 0.35, "lw": 0}
        for name, steps, colour, dash in [
            ("Share not retired", retired_share_reliability(data), ORANGE, ":"),
            ("Kaplan-Meier", curve.reliability, BLUE, "-"),
        ][0 if share else 1 :]:
            style = {"where": "post", "color": colour, "ls": dash, "lw": 1.8}
            axes.step(np.append(0, ages), np.append(1, steps[seen]), label=name, **style)
        axes.fill_between(ages, curve.lower[seen], curve.upper[seen], label="Its bounds", **band)
        smooth = np.linspace(0, ages.max(), 100)
        fitted = life.reliability(Q(smooth, "year"))
        axes.plot(smooth, fitted, "--", color=INK, lw=1.2, label="Maximum likelihood")
    panels[0].set(ylabel="Reliability", ylim=(0, 1.02))
    legend(figure, 4)


@drawing
def estimator_spread(figure: Any, estimates: Mapping[str, np.ndarray], truth: float) -> None:
    """Every estimate of each estimator as a dot, against the value that they seek."""
    figure.set_figheight(2.8)
    axes = figure.subplots()
    for row, found in enumerate(estimates.values()):
        axes.plot(found, row + np.linspace(-0.25, 0.25, len(found)), ".", color=BLUE, alpha=0.4)
    axes.axvline(truth, color=RED, ls="--", label="The true reliability")
    axes.set_yticks(range(len(estimates)), [name[0].upper() + name[1:] for name in estimates])
    axes.invert_yaxis()
    axes.grid(axis="y", visible=False)
    axes.set_xlabel("Estimated reliability")
    legend(figure)
