"""A sweep as a table and a plot, for a terminal and for files."""

import csv
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from hydrolib.display.canvas import canvas, label, thousands
from hydrolib.display.charts import numbers
from hydrolib.display.palette import RED
from hydrolib.display.tables import table
from hydrolib.inputs.ranges import Axis
from hydrolib.record.outcomes import magnitude, plain
from hydrolib.studies import Study
from hydrolib.uncertainty import Sweep, Test, switching_value
from hydrolib.units import Q
from hydrolib.units.systems import as_shown
from hydrolib.words import digits_text, num

_BAR = 44


class SweepReport:
    """The chosen results of a sweep, the decision at each step, and the values that flip it."""

    def __init__(self, study: Study[Any], swept: Sweep, keys: Sequence[str], typed: str) -> None:
        self.study, self.swept, self.checks = study, swept, swept.leads or swept.decisions
        self.decision = self.checks[0]
        # The input is shown in the unit that its first value was typed in.
        base = Axis.of(study.inputs, swept.key).unit
        self.unit = f"{Q(typed).units:~C}" if base else "%" if "%" in typed else ""
        self.values = numbers(swept.values, self.unit)
        self.measure = np.array([check.value for check in self.checks], dtype=float)
        self.holds = [check.passed for check in self.checks]
        with study.inputs.shown():
            #: Each result's unit and decimals in the study's own units. JSON keeps to SI.
            self.shown = {key: as_shown(r.unit, r.digits) for key, r in swept.results[0].items()}
        self.keys = list(keys) or self._moving()[:3]

    def _flips(self, holds: list[bool], test: Test | None = None) -> list[Any]:
        key, values = self.swept.key, self.swept.values
        steps = np.flatnonzero(np.diff(holds))
        found = (switching_value(self.study, key, *values[s : s + 2], test=test) for s in steps)
        return [flip for flip in found if flip is not None]

    def _series(self, key: str, unit: str | None = None) -> list[Any]:
        unit, rows = self.shown[key][0] if unit is None else unit, self.swept.results
        return [plain(magnitude(row[key].quantity, unit)) if key in row else None for row in rows]

    def _numeric(self, key: str) -> np.ndarray:
        series = self._series(key)
        return np.array([None if isinstance(v, str) else v for v in series], dtype=float)

    def _moving(self) -> list[str]:
        """The results that move, the furthest first, but for the decision's own measure."""
        moves = {}
        for key in self.swept.results[0]:
            series = self._numeric(key)
            known = series[np.isfinite(series)]
            if known.size and np.ptp(known) and not np.allclose(series, self.measure):
                moves[key] = np.ptp(known) / np.abs(known).max()
        return sorted(moves, key=lambda key: -moves[key])

    def as_text(self) -> str:
        first, decision = self.swept.results[0], self.decision
        columns: dict[str, Any] = {self.swept.key: (self.swept.values, self.unit, None)}
        for key in self.keys:
            unit, digits = self.shown[key]
            columns[label(key, unit)] = [digits_text(v, digits) for v in self._series(key)]
        columns["Failed checks"] = [len(names) for names in self.swept.failed]
        if self.swept.courses:
            columns["Best course"] = list(self.swept.courses)
        lines = [table(repr(self.study), columns).text, ""]
        lines += [f"{key}: {first[key].label}" for key in self.keys]
        limit = num(decision.bound, decision.unit, decision.digits)
        lines += ["", f"{decision.name}; it must be {decision.relation} {limit} (marked |)"]
        flips = " and ".join(num(flip, self.unit) for flip in self._flips(self.holds))
        outcome = "holds at every step" if all(self.holds) else "holds at no step"
        outcome = f"flips at {self.swept.key} = {flips}" if flips else outcome
        lines += [*self._plot(), "", f"The recommendation, to {decision.basis}, {outcome}."]
        return "\n".join(lines)

    def _plot(self) -> list[str]:
        """The decision's measure at each step, as a bar from its limit."""
        limits = np.array([check.limit for check in self.checks], dtype=float)
        margin = np.nan_to_num(self.measure - limits, posinf=0, neginf=0)
        low, high = min(margin.min(), 0), max(margin.max(), 0)
        scale = _BAR / ((high - low) or 1)
        lines = []
        for value, measure, reach, holds in zip(
            self.values, self.measure, np.rint(margin * scale).astype(int), self.holds, strict=True
        ):
            bar = f"{'#' * -reach:>{round(-low * scale)}}|{'#' * reach}"
            lines.append(
                f"{digits_text(value, None):>10}  {bar:<{_BAR + 2}} "
                f"{digits_text(measure, self.decision.digits):>10}  {'holds' if holds else 'FAILS'}"
            )
        return lines

    def as_json(self) -> dict[str, Any]:
        holds = [check.passed for check in self.swept.decisions]
        flips = self._flips(holds, type(self.study).decision)
        return {
            "study": self.study.name,
            "key": self.swept.key,
            "unit": self.unit,
            "values": self.values.tolist(),
            "results": {
                key: {"values": self._series(key, result.unit), "unit": result.unit}
                for key, result in self.swept.results[0].items()
            },
            "holds": holds,
            "flips_at": numbers(flips, self.unit).tolist(),
            "courses": list(self.swept.courses) or None,
        }

    def save(self, folder: Path) -> None:
        """Write ``sweep.csv`` and ``sweep.png``."""
        first = self.swept.results[0]
        columns = {label(self.swept.key, self.unit): self.values.tolist()}
        columns |= {label(key, unit): self._series(key) for key, (unit, _) in self.shown.items()}
        columns["recommendation holds"] = self.holds
        with (folder / "sweep.csv").open("w", encoding="utf-8-sig", newline="") as file:
            rows = [list(columns), *zip(*columns.values(), strict=True)]
            csv.writer(file).writerows([_inert(cell) for cell in row] for row in rows)
        panels = {label(self.decision.name, self.decision.unit): self.measure}
        panels |= {
            label(first[key].label, self.shown[key][0]): self._numeric(key) for key in self.keys
        }
        with canvas() as figure:
            figure.set_figheight(0.6 + 2 * len(panels))
            stack = np.atleast_1d(figure.subplots(len(panels), sharex=True))
            for axes, (title, series) in zip(stack, panels.items(), strict=True):
                axes.plot(self.values, series, marker=".")
                axes.set_title(textwrap.fill(title, 70))
                thousands(axes.yaxis)
            limits = [check.limit for check in self.checks]
            stack[0].plot(self.values, limits, "--", color=RED, label="The decision flips")
            stack[0].legend()
            stack[-1].set_xlabel(label(self.swept.key, self.unit))
            figure.savefig(folder / "sweep.png", dpi=150)


def _inert(cell: Any) -> Any:
    """A spreadsheet would run text that starts like a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@\t\r")) else cell
