"""The one style of figure, and the way from a drawing to a captioned image."""

import base64
import functools
import html
import inspect
import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from inspect import Parameter
from typing import Any, Concatenate, ParamSpec, Protocol

from hydrolib.display.palette import COLOURS, GREY, INK, PALE
from hydrolib.display.shown import Shown, escape
from hydrolib.units.systems import as_shown
from hydrolib.words import digits_text, unit_text

_P = ParamSpec("_P")


@contextmanager
def canvas() -> Iterator[Any]:
    """A new figure in the book's style, which leaves the user's own matplotlib settings alone."""
    import matplotlib as mpl
    from matplotlib.figure import Figure

    style: Any = {
        "axes.prop_cycle": f"cycler(color={list(COLOURS)})",
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.grid": True,
        "axes.axisbelow": True,
        "axes.formatter.useoffset": False,
        "axes.formatter.limits": (-5, 9),
        "axes.titlesize": 10,
        "grid.color": PALE,
        "font.size": 10,
        "font.sans-serif": ["DejaVu Sans", "Arial", "Helvetica"],
        "legend.frameon": False,
        "legend.fontsize": 9,
        "svg.fonttype": "none",
        "svg.hashsalt": "hydrolib",
        "text.parse_math": False,  # a label that a user typed stays as typed
    }
    with mpl.rc_context(style), warnings.catch_warnings():
        # Text is kept as text, so the reader's browser supplies what the layout font lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield Figure(figsize=(6.6, 3.6), layout="constrained")


def svg(figure: Any) -> str:
    """A figure as SVG. Call it inside :func:`canvas`."""
    from matplotlib.backends.backend_svg import FigureCanvasSVG

    text = io.StringIO()
    # savefig would draw a constrained figure twice.
    FigureCanvasSVG(figure).print_svg(text, metadata={"Date": None, "Creator": None})
    return text.getvalue()


def image(drawn: str, alt: str) -> str:
    """An ``img`` element that holds its own SVG."""
    data = base64.b64encode(drawn.encode()).decode()
    return f'<img class="hl-image" alt="{html.escape(alt)}" src="data:image/svg+xml;base64,{data}">'


class Drawing(Protocol):
    def __call__(self, *args: Any, caption: str, alt: str, **kwargs: Any) -> Shown: ...


def drawing(draw: Callable[Concatenate[Any, _P], None]) -> Drawing:
    """Turn ``draw(figure, ...)`` into ``draw(..., caption=, alt=)``, which a cell displays.

    The caption states the finding; the alt text says what is drawn.
    """

    @functools.wraps(draw)
    def wrapper(*args: Any, caption: str, alt: str, **kwargs: Any) -> Shown:
        with canvas() as figure:
            draw(figure, *args, **kwargs)
            picture = image(svg(figure), alt)
        markup = f"<figure>{picture}<figcaption>{escape(caption)}</figcaption></figure>"
        return Shown(markup, f"Figure: {caption}")

    given = list(inspect.signature(draw).parameters.values())[1:]
    added = [Parameter(name, Parameter.KEYWORD_ONLY, annotation=str) for name in ("caption", "alt")]
    wrapper.__signature__ = inspect.Signature([*given, *added])  # type: ignore[attr-defined]
    return wrapper


def label(name: str, unit: str) -> str:
    """An axis label with its unit, as the record shows it."""
    unit = as_shown(unit)[0]
    if unit and name.endswith(")"):
        return f"{name}, in {unit_text(unit)}"
    return f"{name} ({unit_text(unit)})" if unit else name


def thousands(axis: Any) -> None:
    """Write an axis's numbers as the tables do."""
    axis.set_major_formatter(lambda value, _: digits_text(round(value, 12), None))


def measured(axis: Any, name: str, unit: str) -> None:
    """Name an axis with its unit, and write its numbers as the tables do."""
    axis.set_label_text(label(name, unit))
    thousands(axis)


def legend(figure: Any, columns: int = 3, shown: dict[str, Any] | None = None) -> None:
    """One legend under the figure, where it hides nothing. A name stands once for all panels."""
    if shown is None:
        shown = {}
        for axes in figure.axes:
            for handle, name in zip(*axes.get_legend_handles_labels(), strict=True):
                shown.setdefault(name, handle)
    figure.legend(shown.values(), shown, loc="outside lower center", ncols=columns)


def level(axes: Any, name: str, at: float) -> None:
    """A named line across a chart."""
    axes.axhline(at, color=GREY, lw=1)
    place = {"xycoords": ("axes fraction", "data"), "textcoords": "offset points"}
    axes.annotate(name, (1, at), (0, 3), ha="right", fontsize=9, **place)


def head_arrow(axes: Any, start: float, x: float, top: float, foot: float) -> None:
    """A water level, carried from ``start`` to ``x``, and the fall from it there."""
    axes.plot([start, x + (x - start) / 25], [top, top], color=GREY, lw=0.8, ls=":")
    arrow = {"arrowstyle": "<->", "color": INK, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", (x, foot), (x, top), arrowprops=arrow)
