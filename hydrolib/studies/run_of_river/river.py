"""The river at the site: its flows, what must stay in it, and the head that each step has."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from hydrolib.errors import InputError, concerning
from hydrolib.inputs.schema import Loaded
from hydrolib.reservoir import Hydrograph, SeasonalFlows, exceeded
from hydrolib.reservoir.hydrograph import Calendar
from hydrolib.river import Flood, RiverFlows, flood_frequency, usable_flow, yearly_peaks
from hydrolib.river.flows import MONTH_HOURS
from hydrolib.studies.run_of_river.inputs import EACH_DAY, Inputs, River
from hydrolib.units import Q, Quantity
from hydrolib.words import num

#: The synthetic river's monthly means, in m³/s: a wet spring and a dry late summer.
_SEASONS = [4.5, 5, 6.5, 8.5, 9, 6, 3.5, 2.5, 2.5, 3.5, 4, 4.5]


def synthetic_river(seed: int, years: int = 30) -> Hydrograph:
    """Daily flows that stand for no real river: random months, and storms that die away."""
    months = SeasonalFlows(Q(_SEASONS, "m3/s"), 0.35, 0.6).generate(
        years, seed=seed, first_year=1991
    )
    edges = months.calendar.edges.astype(int)
    level = np.interp(np.arange(edges[0], edges[-1]), (edges[1:] + edges[:-1]) / 2, months.flow.m)
    random = np.random.default_rng(seed + 1)
    storms = random.exponential(1.4, len(level)) * (random.random(len(level)) < 0.08)
    shape = 0.5 + np.convolve(storms, 0.78 ** np.arange(40))[: len(level)]
    return Hydrograph(months.start, "day", Q(level * shape, "m3/s"))


@dataclass(frozen=True, eq=False)
class RiverAtSite(RiverFlows):
    """Arrays have a value for each step. A step with no ``known`` flow has none to use."""

    #: False in any gap, filled or not.
    observed: np.ndarray
    #: The residual flow.
    left: Quantity
    usable: Quantity
    gross_head: Quantity
    is_synthetic: bool
    notes: tuple[str, ...]
    #: How many steps with a flow are left out for want of a dated residual flow.
    unmatched: int

    @property
    def basis(self) -> str:
        if self.source != "record":
            return self.source
        return "synthetic river" if self.is_synthetic else "flow record"

    @cached_property
    def residual(self) -> Quantity:
        """The mean residual flow of each calendar month."""
        return Q(self.by_month(self.left.m) / MONTH_HOURS, "m3/s")

    def usable_for(self, share: Any) -> Quantity:
        """The usable flow that is equalled or exceeded for a share of the time."""
        return exceeded(self.usable[self.known], share)

    def share_above(self, flow: Quantity) -> float:
        """The share of the time for which at least this flow is usable."""
        return float((self.usable >= flow) @ self.weights / MONTH_HOURS.sum())


def _flows(given: River) -> RiverFlows:
    key = "record" if given.duration_curve is None else "duration_curve"
    with concerning(f"river.{key}"):
        if given.monthly_flows is not None:
            flows = RiverFlows.from_monthly_means(Quantity.from_list(given.monthly_flows))
        elif (curve := given.duration_curve) is not None:
            flows = RiverFlows.from_duration_curve(curve.column("exceeded"), curve.column("flow"))
        elif given.record is not None:
            flows = RiverFlows.of(given.record.content)
        else:
            flows = RiverFlows.of(synthetic_river(1 if given.seed is None else given.seed))
    if flows.mean.m <= 0:
        raise InputError(
            "river.record: the river is dry, so nothing can be built on it. If it is not, check "
            "the file with hydrolib flows."
        )
    return replace(flows, flow=flows.flow * given.scale)


def _left(rule: Any, river: RiverFlows) -> Quantity:
    """The residual flow of each step. NaN where a dated record has none."""
    if isinstance(rule, str) and rule.endswith(EACH_DAY):
        return np.maximum(river.flow, 0) * float(rule.removesuffix(EACH_DAY)) / 100
    lacking = {"monthly means": (str, Loaded), "duration curve": (tuple, Loaded)}
    if isinstance(rule, lacking.get(river.source, ())):
        raise InputError(
            f"river.residual_flow: this form cannot be worked from the river's {river.source}. "
            "Give one flow or a share, or name a daily record in river.record."
        )
    if isinstance(rule, str):
        rule = np.maximum(river.exceeded(float(rule[1:]) / 100), 0)
    elif isinstance(rule, float):
        rule = rule * river.mean
    elif isinstance(rule, tuple):
        rule = Quantity.from_list(rule)
    elif isinstance(rule, Loaded):
        if rule.content.negative_rows:
            raise InputError("river.residual_flow: its file has negative flows. Mend them.")
        rule = rule.content
    return river.on_steps(rule)


def find_river(inputs: Inputs) -> RiverAtSite:
    given, river = inputs.river, _flows(inputs.river)
    record = given.record.content if given.record else None
    notes, observed = ([*record.notes], record.observed) if record else ([], river.known)
    left = _left(given.residual_flow, river)
    if unknown := int(np.sum((lacks := np.isnan(left.m)) & river.known)):
        first, last = int(np.argmin(lacks)), len(lacks) - int(np.argmin(lacks[::-1]))
        flow = Q(np.where(lacks, np.nan, river.flow.m)[first:last], "m3/s")
        try:
            calendar = Calendar(river.calendar.edges[first : last + 1])
            river = replace(river, calendar=calendar, flow=flow)
        except InputError:
            raise InputError(
                "river.residual_flow: its dates share less than a whole year with the river's "
                "record. Give releases for the years of that record."
            ) from None
        left, observed = left[first:last], (observed & ~lacks)[first:last]
        notes.append(f"{river.step.title()}s that have no residual flow are left out: {unknown:,}.")
    usable = usable_flow(river.flow, left)
    if not usable.m.any():
        raise InputError(
            f"river.residual_flow: is {num(np.nanmin(left), 'm3/s')} or more, and the river "
            f"reaches only {num(np.nanmax(river.flow), 'm3/s')}. It leaves no water for a "
            "turbine, so nothing can be built. Check its unit."
        )
    if dip := inputs.site.dips.max():
        notes.append(f"The tailwater table dips by up to {dip:.2g} m, and is taken as level there.")
    head = inputs.site.headwater.m - inputs.site.tailwater_at(np.fmax(river.flow.m, 0))
    flows = river.calendar, river.step, river.flow, river.source
    synthetic = record is None and river.source == "record"
    return RiverAtSite(*flows, observed, left, usable, Q(head, "m"), synthetic, (*notes,), unknown)


def find_flood(inputs: Inputs, river: RiverAtSite) -> tuple[Quantity, Flood] | None:
    """The yearly peaks and the design flood, if one is asked for."""
    if (given := inputs.flood) is None:
        return None
    with concerning("flood"):
        peaks = given.peaks.column("peak") if given.peaks else yearly_peaks(river)[1]
        if len(peaks) < 10:
            raise InputError(f"{len(peaks)} yearly peaks are too few. Give ten or more in peaks.")
        return peaks, flood_frequency(peaks, given.return_period, given.distribution)
