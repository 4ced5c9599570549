"""A slider over results that the library has computed beforehand. It needs no server."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np

from hydrolib.display.canvas import canvas, image, label, svg, thousands
from hydrolib.display.charts import numbers
from hydrolib.display.shown import Shown, escape, paragraph
from hydrolib.errors import InputError
from hydrolib.inputs.ranges import Axis
from hydrolib.studies import Study
from hydrolib.uncertainty import Sweep, sweep
from hydrolib.words import num

#: The page's only script: show the frame that the slider points at.
ON_INPUT = (
    "this.closest('.hl-explorer').querySelectorAll('[data-frame]').forEach(frame => {"
    "frame.hidden = frame.dataset.frame !== this.value;"
    "if (!frame.hidden && frame.dataset.says)"
    " this.setAttribute('aria-valuetext', frame.dataset.says);"
    "})"
)


def explorer(
    study: Study[Any],
    key: str,
    results: Sequence[str],
    *,
    axis: tuple[str, str],
    times: tuple[float, float] = (0.5, 1.5),
    steps: int = 11,
) -> Shown:
    """Slide one input between two multiples of its value, and read ``results`` at each step.

    ``axis`` is the input's ``(name, unit)``. The first result is also drawn.
    """
    moved = Axis.of(study.inputs, key)
    low, high = (moved.value(moved.clip((moved.base or 1) * factor)) for factor in times)
    try:
        swept = sweep(study, key, low, high, steps)
    except InputError as error:
        return paragraph(f"These inputs allow no slider over that range. {error}", "aside")
    start = int(np.argmin([abs(moved.number(value) - moved.base) for value in swept.values]))
    with canvas() as figure:
        figure.set_figheight(2.6)
        first, axes = swept.results[0][results[0]], figure.subplots()
        values = numbers([step[results[0]].quantity for step in swept.results], first.unit)
        (line,) = axes.plot(numbers(swept.values, axis[1]), values, marker=".")
        axes.set(xlabel=label(*axis), title=label(first.label, first.unit))
        thousands(axes.yaxis)
        picture = image(svg(figure), f"{first.label} against {axis[0]}.")
        to_figure = axes.transData + figure.transFigure.inverted()
        points = 100 * to_figure.transform(line.get_xydata())
    markers, frames = [], []
    for step, (x, y) in enumerate(points):
        frame = f'data-frame="{step}"{"" if step == start else " hidden"}'
        if np.isfinite(y):
            markers.append(
                f'<span class="hl-marker" {frame} style="left:{x:.2f}%;bottom:{y:.2f}%"></span>'
            )
        says = num(swept.values[step], axis[1])
        frames.append(
            f'<div {frame} data-says="{html.escape(says)}">'
            f"{_readout(swept, step, results, (axis[0], says))}</div>"
        )
    at_start = html.escape(num(swept.values[start], axis[1]))
    markup = (
        f'<div class="hl-explorer"><div class="hl-plot">{picture}{"".join(markers)}</div>'
        f'<label>Move the slider: {escape(axis[0])}<input type="range" min="0" '
        f'max="{len(frames) - 1}" value="{start}" autocomplete="off" aria-valuetext="{at_start}" '
        f'oninput="{html.escape(ON_INPUT)}"></label>'
        f'<div aria-live="polite">{"".join(frames)}</div></div>'
    )
    return Shown(markup, f"Explorer of {key}")


def _readout(swept: Sweep, step: int, keys: Sequence[str], setting: tuple[str, str]) -> str:
    chosen, decision = [swept.results[step][key] for key in keys], swept.decisions[step]
    rows = [setting, *((r.label, num(r.quantity, r.unit, r.digits)) for r in chosen)]
    if swept.courses:
        rows.append(("Best course", swept.courses[step]))
    else:
        outcome = "holds" if decision.passed else "does not hold"
        rows.append((f"The source's decision, to {decision.basis}", outcome))
    pairs = "".join(
        f"<div><dt>{escape(name)}</dt><dd>{escape(text)}</dd></div>" for name, text in rows
    )
    failed = paragraph(f"Failed checks: {'; '.join(swept.failed[step]) or 'none'}.", "note")
    return f'<dl class="hl-readout">{pairs}</dl>{failed.html}'
