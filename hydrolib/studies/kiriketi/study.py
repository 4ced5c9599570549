"""A pumped-storage site: its stages in order, and what it reports."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from hydrolib.errors import InputError
from hydrolib.inputs.estimate import own_om
from hydrolib.inputs.schema import Range
from hydrolib.record import Check, Result
from hydrolib.studies.choice import Choice, Option
from hydrolib.studies.finance import Proposal
from hydrolib.studies.gauge import price_checks
from hydrolib.studies.kiriketi import checks, summary
from hydrolib.studies.kiriketi.appraisal import (
    Appraisal,
    Duty,
    appraise,
    appraise_site,
    stated_duty,
)
from hydrolib.studies.kiriketi.estimate import BUILT_SCATTER, Estimate, estimate_cost
from hydrolib.studies.kiriketi.inputs import Inputs, Market, Tunnel
from hydrolib.studies.kiriketi.layout import Layout, Units, lay_out, size_units
from hydrolib.studies.kiriketi.margins import (
    BreakEven,
    InflowWorth,
    break_even,
    inflow_energy,
    most_hours,
    value_inflow,
)
from hydrolib.studies.kiriketi.trading import Battery, Trading, compare_battery, trade
from hydrolib.studies.kiriketi.works import Bill, Work, price_works, take_off
from hydrolib.studies.study import Study, stage
from hydrolib.units import Q, Quantity

_APPRAISAL = (
    *("economics.", "gas_turbine.", "diversion.", "comparison.", "errata.", "method"),
    *("market.price_factor", "market.availability", "market.capacity_", "market.reserve_"),
    "market.battery_",
)
#: Keys that bear on no structure's price.
AFTER_THE_BILL = ("costs.contingency", *_APPRAISAL)
_PRICES = ("costs.", "machines.", *_APPRAISAL)
#: All but the tunnels, whose length decides which structures there are.
_SIZES = ("scheme.", "upper_dam.", "lower_dam.", "intake.", "penstock.", "powerhouse.")
_BUILD = "build the pumped-storage plant"


class Kiriketi(Study[Inputs]):
    """A pumped-storage site, costed from its layout, against gas turbines or in a market."""

    name = "kiriketi"
    job = "Cost and appraise a pumped-storage site"
    asks = "Is pumped storage at this site worth building?"
    inputs_model = Inputs

    def _broadcasts(self) -> tuple[str, ...]:
        # Each size of plant needs a dispatch of its own.
        return _PRICES if self.inputs.market else (*_PRICES, *_SIZES)

    @stage(*_PRICES)
    def layout(self) -> Layout:
        """Levels, power, storage, floods and diameters."""
        return lay_out(self.inputs)

    @stage(*_PRICES)
    def units(self) -> Units:
        """The number of units, and the speed, runner and setting of each."""
        return size_units(self.inputs, self.layout)

    @stage(*_PRICES)
    def works(self) -> dict[str, Work]:
        """The quantities of each structure."""
        return take_off(self.inputs, self.layout)

    @stage(*AFTER_THE_BILL)
    def bill(self) -> Bill:
        """The cost of each structure, and of the machines."""
        return price_works(self.inputs, self.layout, self.works)

    @stage()
    def estimate(self) -> Estimate:
        """The cost of the project."""
        return estimate_cost(self.inputs, self.layout.capacity, self.bill)

    @property
    def _market(self) -> Market:
        if self.inputs.market is None:
            raise InputError("market: the inputs describe none. Add [market] with its prices.")
        return self.inputs.market

    @stage(*_PRICES)
    def trading(self) -> Trading:
        """Pumping and generating hour by hour, at a market's prices."""
        return trade(self.inputs, self._market, self.layout)

    @property
    def _duty(self) -> Duty:
        return self.trading.duty(self._market) if self.inputs.market else stated_duty(self.inputs)

    @stage()
    def appraisal(self) -> Appraisal:
        """The cash flow, with its rate of return and benefit-cost ratio."""
        inputs, cost = self.inputs, self.estimate
        free = inflow_energy(inputs, self.layout, inputs.scheme.natural_inflow)
        om = own_om(inputs, cost.works * inputs.economics.om_rate)
        return appraise(inputs, cost, self._duty, om, free)

    @stage()
    def battery(self) -> Battery | None:
        """A battery on the same duty in the market. ``None`` if the site never runs."""
        site = self.appraisal
        return compare_battery(self.inputs, self._market, site) if site.generation.m else None

    @cached_property
    def sites(self) -> dict[str, Appraisal]:
        """This site and the others, on the same terms."""
        rows = self.inputs.other_sites
        others = {row.site: appraise_site(self.inputs, row, self._duty) for row in rows}
        return {self.inputs.site_name: self.appraisal} | others

    @property
    def ranking(self) -> list[str]:
        """The sites by benefit-cost ratio, the best first."""
        return sorted(self.sites, key=lambda site: -self.sites[site].benefit_cost)

    @stage()
    def break_even(self) -> BreakEven:
        """The prices and running hours at which the site just pays."""
        return break_even(self.inputs, self.layout, self.appraisal)

    @property
    def most_hours(self) -> Quantity:
        """The most that the plant can run in a year, with one filling a day and time to pump."""
        return most_hours(self.inputs, self.layout)

    @stage()
    def diversion(self) -> InflowWorth:
        """The worth of a river led into the upper reservoir."""
        if self.inputs.diversion is None:
            raise InputError("diversion: the inputs describe none. Add [diversion] with its flow.")
        return value_inflow(self.inputs, self.layout, self.appraisal, self.inputs.diversion.flow)

    @stage(*AFTER_THE_BILL)
    def calibrated_structures(self) -> list[str]:
        """The structures whose civil rates a published case has worked back from its costs."""
        return []

    def calibrated(self, *starts: str) -> list[str]:
        """The names of the inputs under ``starts`` that a published case has worked back."""
        return []

    @property
    def on_calibrated_prices(self) -> bool:
        """Whether the appraisal rests on a calibrated civil rate or price."""
        return bool(self.calibrated_structures or self.calibrated("economics.", "gas_turbine."))

    def _results(self) -> dict[str, Result]:
        return summary.results(self)

    def _design_checks(self) -> dict[str, list[Check]]:
        inputs, layout = self.inputs, self.layout
        return {
            "layout": checks.of_layout(inputs, layout),
            "size": checks.of_size(inputs, layout, self.units),
            "operation": price_checks(inputs.market.prices.content)
            if inputs.market
            else checks.of_operation(inputs, layout, self.appraisal),
        }

    def decision(self) -> Check:
        appraisal = self.appraisal
        advice = _BUILD if self.inputs.market else "build pumped storage in place of gas turbines"
        if self.inputs.economics.judged_by == "npv":
            return Check("NPV", appraisal.npv, "≥", Q(0, appraisal.npv.units), "MCUR", 0, advice)
        return checks.ReturnCheck(
            "EIRR less the discount rate",
            appraisal.eirr - appraisal.discount_rate,
            "≥",
            0,
            "percent",
            basis=advice,
            npv=appraisal.npv,
        )

    def _choice(self) -> Choice:
        npv = self.appraisal.npv
        nothing = Option("none", "leave the site unbuilt", Q(0, npv.units))
        return Choice("NPV", "MCUR", 0, (nothing, Option("build", _BUILD, npv)))

    def _key_results(self) -> tuple[str, ...]:
        return tuple(
            f"kiriketi_1.{key}"
            for key in ("capacity", "net_head", "total_cost", "cost_per_kw", "eirr", "npv")
        )

    def _grounds(self) -> str:
        return summary.grounds(self)

    def _usual_ranges(self) -> dict[str, Range]:
        inputs = self.inputs
        om = "om_rate" if inputs.economics.om_cost is None else "om_cost"
        times = {"economics.discount_rate": (0.8, 1.2), f"economics.{om}": (0.7, 1.3)}
        if not inputs.has_cost_range:  # a second range would count one doubt twice
            times["costs.factor"] = BUILT_SCATTER if inputs.costs.total is None else (0.9, 1.5)
        if market := inputs.market:
            paid = (key for key in ("capacity_payment", "reserve_payment") if getattr(market, key))
            times["market.price_factor"] = 0.6, 1.4
            times |= {f"market.{key}": (0.5, 1.25) for key in paid}
        else:
            times["gas_turbine.fuel_price"] = 0.6, 1.4
            times["gas_turbine.capital"] = 0.8, 1.2
            times["economics.pumping_price"] = 0.7, 1.3
            times["economics.running_hours"] = 0.5, 1
        return {key: Range(times=ends) for key, ends in times.items()}

    def _operating_choices(self) -> dict[str, Sequence[Any]]:
        if self.inputs.market:  # the dispatch has made them
            return {}
        hours, most = self._duty.hours.m, int(self.most_hours.m)
        more = [each for each in (1.25 * hours, most) if hours < each <= most]
        return {"economics.running_hours": [f"{each:.4g} h" for each in (*more, 0.75 * hours)]}

    def _unused(self) -> tuple[str, ...]:
        inputs = self.inputs
        idle = [
            f"{race}.{key}"
            for race in ("headrace", "tailrace")
            for key in Tunnel.model_fields
            if race not in self.works and key != "length"
        ]
        if inputs.economics.om_cost is not None and not inputs.other_sites:
            idle.append("economics.om_rate")
        return tuple(idle)

    def _investment(self) -> Proposal:
        if self.inputs.market is None:
            return Proposal(_BUILD, self.appraisal, avoided=True)
        sales, pumping = (
            self.appraisal.lines[name].yearly.m.max() for name in ("Sales", "Pumping")
        )
        return Proposal(_BUILD, self.appraisal, bought=pumping / sales if sales else None)

    def _series(self) -> dict[str, dict[str, Any]]:
        if self.inputs.market is None:
            return {}
        plan = self.trading.daily
        columns = {"Hour": plan.prices.times, "Price": plan.prices.price}
        powers = {"Generating": plan.generating, "Pumping": plan.pumping, "Stored": plan.stored}
        return {"Dispatch": columns | powers}
