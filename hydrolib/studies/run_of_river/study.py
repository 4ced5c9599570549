"""A run-of-river scheme: its stages in order, and what it reports."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Self

from hydrolib.inputs.schema import Range
from hydrolib.machines import TURBINE_KINDS
from hydrolib.record import Check, Result
from hydrolib.river import Flood, RiverEnergy, RiverPlant, SettlingBasin, size_settling_basin
from hydrolib.studies.choice import Choice, Option
from hydrolib.studies.finance import Proposal
from hydrolib.studies.run_of_river import checks
from hydrolib.studies.run_of_river.design import Design, as_plant, find_energy
from hydrolib.studies.run_of_river.inputs import AUTO, Inputs
from hydrolib.studies.run_of_river.money import Appraisal, appraise, benchmark
from hydrolib.studies.run_of_river.river import RiverAtSite, find_flood, find_river
from hydrolib.studies.run_of_river.search import Search, build, cheapest, search
from hydrolib.studies.run_of_river.waterway import Closure, close_valve, lifetime_costs
from hydrolib.studies.scale import decimals, fitting
from hydrolib.studies.study import Study, stage
from hydrolib.units import Quantity
from hydrolib.waterway import LONGEST_STARTING_TIME, water_starting_time
from hydrolib.words import num, pays_back

#: The capital over our estimate, for the middle four fifths of Brazil's small auctioned plants; and
#: its assumed range over an owner's own estimate.
OUR_COST, OWN_COST = (0.8, 2.0), (0.9, 1.4)


class RunOfRiver(Study[Inputs]):
    """A plant with no storage, designed from a river's record and a head."""

    name = "run-of-river"
    job = "Design a run-of-river scheme"
    asks = "What should be built on this river, and does it pay?"
    inputs_model = Inputs

    @stage("waterway.", "plant.", "costs.", "economics.", "prices.")
    def river(self) -> RiverAtSite:
        """The flows at the site, what may be used of them, and the head."""
        return find_river(self.inputs)

    @stage("waterway.", "plant.", "costs.", "economics.", "prices.")
    def flood(self) -> tuple[Quantity, Flood] | None:
        """The yearly peaks and the design flood, if one is asked for."""
        return find_flood(self.inputs, self.river)

    @stage()
    def search(self) -> Search:
        """Every design that the inputs leave open."""
        return search(self.inputs, self.river)

    @stage()
    def design(self) -> Design:
        """The best of them."""
        return build(self.inputs, self.river, self.search.best())

    @stage()
    def closure(self) -> Closure | None:
        """Water hammer, if there is a penstock."""
        return close_valve(self.inputs, self.design.flow, self.design.waterway)

    @stage()
    def energy(self) -> RiverEnergy:
        """The design, run through the record."""
        return find_energy(self.inputs, self.river, self.design)

    @stage()
    def appraisal(self) -> Appraisal:
        """Its cost, and its return on the mean energy."""
        return appraise(self.inputs, self.design, self.energy.monthly.m)

    @stage()
    def cheapest(self) -> tuple[Design, RiverEnergy] | None:
        """Where no design pays and our costs apply, the one that would at the lowest price."""
        if self.appraisal.npv.m >= 0 or self.own_costs or not self.searched:
            return None
        design = cheapest(self.inputs, self.river, self.search)
        return design, find_energy(self.inputs, self.river, design)

    @property
    def cheapest_appraisal(self) -> Appraisal:
        design, energy = self.cheapest or (self.design, self.energy)
        return appraise(self.inputs, design, energy.monthly.m)

    @property
    def own_costs(self) -> bool:
        """Whether the owner has estimated the capital."""
        return self.inputs.costs.total is not None or self.inputs.costs.items is not None

    @property
    def searched(self) -> bool:
        """Whether the inputs leave the design open."""
        plant = self.inputs.plant
        return AUTO in (plant.turbine, plant.units) or isinstance(plant.design_flow, str)

    @property
    def settling_basin(self) -> SettlingBasin | None:
        """For the design flow, if one is asked for."""
        if (given := self.inputs.settling_basin) is None:
            return None
        return size_settling_basin(self.design.flow, given.grain, trapped=given.trapped)

    @property
    def starting_time(self) -> Quantity | None:
        """Of the water between the turbines and the nearest free surface."""
        built, head = self.design.waterway, self.design.turbine.net_head
        return self.closure and water_starting_time(*built.column("hammered"), head)

    @property
    def lacks_tank(self) -> bool:
        """Whether a reaction turbine, which has no deflector, is too slow to govern its speed."""
        time = self.starting_time
        return bool(time and time > LONGEST_STARTING_TIME and self.design.turbine.thoma is not None)

    @property
    def plant(self) -> RiverPlant:
        """The design, as the method of energy takes it."""
        return as_plant(self.inputs, self.design)

    @property
    def benchmark(self) -> Quantity:
        """The cost of such a project by ORNL's formula."""
        return benchmark(self.inputs, self.design)

    def pipe_costs(self, diameter: Quantity) -> tuple[Quantity, Quantity]:
        """At other diameters, the present cost of the steel and of the energy lost."""
        leg = next(leg for leg, reach in self.design.waterway if reach is self.design.pipe)
        return lifetime_costs(self.inputs, self.river, leg, self.design.flow)(diameter)

    @cached_property
    def _as_built(self) -> Self:
        design = self.design
        found = {"turbine": design.turbine.kind, "units": design.units, "design_flow": design.flow}
        return self.vary({f"plant.{key}": value for key, value in found.items()})

    def _sampled(self, samples: Mapping[str, Any]) -> Self:
        # A scheme is built before its prices are known, so every sample keeps this design.
        other = super()._sampled(samples)
        _ = self.cheapest
        built = (vars(RunOfRiver)[name] for name in ("design", "energy", "cheapest"))
        other._stages |= {step: self._stages[step] for step in built}
        return other

    # The units and decimals that suit this plant's size.

    @property
    def power_unit(self) -> tuple[str, int]:
        return fitting(self.design.capacity, "MW", "kW")

    @property
    def energy_unit(self) -> tuple[str, int]:
        return fitting(self.energy.mean, "GWh/year", "MWh/year")

    @property
    def money_unit(self) -> tuple[str, int]:
        return fitting(self.appraisal.capital, "MCUR", "kCUR")

    @property
    def described(self) -> str:
        """The design in words."""
        return _described(self.design)

    @property
    def omitted_chapters(self) -> tuple[str, ...]:
        inputs, daily = self.inputs, self.river.step == "day"
        one_pipe = inputs.waterway.reaches is None and self.design.pipe is not None
        our_costs = not self.own_costs and inputs.economics.om_cost is None
        told = {"river": daily, "energy": daily, "search": self.searched and our_costs}
        told["turbines"] = one_pipe and inputs.costs.indexation is None
        told["money"] = told["turbines"] and our_costs
        return tuple(stem for stem, is_told in told.items() if not is_told)

    def _results(self) -> dict[str, Result]:
        river, design, energy, money = self.river, self.design, self.energy, self.appraisal
        unit, on = design.turbine, " (synthetic river)" if river.is_synthetic else ""
        flow, power = ("m3/s", decimals(design.flow, "m3/s")), decimals(design.capacity, "MW")
        yearly = "GWh/year", decimals(energy.mean, "GWh/year")
        sums = "MCUR", decimals(money.capital, "MCUR")
        results: dict[str, tuple[Any, ...]] = {
            "river.mean_flow": (f"Mean flow at the site{on}", river.mean, *flow),
            "river.notes": ("Notes on the record", " ".join(river.notes) or "none"),
            "plant.turbine": ("Turbine", unit.kind, "", 0, unit.title),
            "plant.units": ("Units", design.units, "", 0),
            "plant.design_flow": (f"Design flow{on}", design.flow, *flow),
            "plant.net_head": ("Net head at that flow", unit.net_head, "m"),
            "plant.capacity": (f"Capacity{on}", design.capacity, "MW", power),
            "plant.speed": ("Speed", unit.speed, "rpm", 0),
            "plant.runner_diameter": ("Runner diameter", unit.runner_diameter, "m"),
            "plant.setting": ("Runner above the tailwater", unit.setting, "m", 1),
        }
        if (pipe := design.pipe) and self.closure:
            surge = self.closure.transient.surge
            results["waterway.diameter"] = ("Penstock diameter", pipe.diameter, "m")
            results["waterway.wall"] = ("Penstock wall at its foot", pipe.wall, "mm", 1)
            results["waterway.surge"] = ("Surge as the valve closes", surge, "m", 1)
        if tank := design.waterway.tank:
            results["waterway.tank_diameter"] = ("Surge tank's diameter", tank.diameter, "m", 1)
            results["waterway.tank_rise"] = ("Rise of its level", tank.rise, "m", 1)
            results["waterway.tank_fall"] = ("Fall of its level", tank.fall, "m", 1)
        if self.flood and (asked := self.inputs.flood):
            low = "" if asked.peaks else ", too low since it is from daily means"
            name = f"Flood of {asked.return_period:,g} years{low}{on}"
            results["flood.flow"] = (name, self.flood[1].flow, "m3/s", 1)
        if basin := self.settling_basin:
            for side in ("length", "width", "depth"):
                size = getattr(basin, side)
                results[f"settling_basin.{side}"] = (f"Settling basin's {side}", size, "m", 1)
        factor, places = energy.mean / design.capacity, decimals(money.lcoe, "CUR/kWh") - 1
        results |= {
            "energy.mean": (f"Mean energy{on}", energy.mean, *yearly),
            "energy.p50": (f"P50 energy{on}", energy.p50, *yearly),
            "energy.p90": (f"P90 energy{on}", energy.p90, *yearly),
            "energy.worst": (f"Energy of the worst year{on}", energy.worst, *yearly),
            "energy.capacity_factor": (f"Capacity factor{on}", factor, "percent", 1),
            "economics.capital": (f"Capital{on}", money.capital, *sums),
            "economics.lcoe": (f"Levelised cost{on}", money.lcoe, "CUR/kWh", places),
            "economics.npv": (f"NPV{on}", money.npv, *sums),
            "economics.irr": (f"IRR{on}", money.returns.rate, "percent", 1),
            "economics.payback": (f"Simple payback{on}", money.payback, "year", 1),
        }
        if money.npv.m < 0:
            name, price = f"Lowest price at which a design pays{on}", self.cheapest_appraisal.lcoe
            results["economics.lowest_price"] = (name, price, "CUR/kWh", decimals(price, "CUR/kWh"))
        return {key: Result(*shown) for key, shown in results.items()}

    def _design_checks(self) -> dict[str, list[Check]]:
        inputs, design = self.inputs, self.design
        return {
            "record": checks.of_record(inputs, self.river, self.energy, self.is_own),
            "waterway": checks.of_waterway(inputs, design, self.closure),
            "machines": checks.of_machines(design),
            "money": checks.of_money(inputs, design, self.appraisal, self.is_own),
            "search": checks.of_search(design, self.search, self.appraisal.npv.m >= 0),
        }

    def decision(self) -> Check:
        money = self.appraisal
        digits = decimals(money.capital, "MCUR")
        return Check("NPV", money.npv, "≥", 0 * money.npv, "MCUR", digits, "build the scheme")

    def _choice(self) -> Choice:
        npv = self.appraisal.npv
        options = [
            Option("nothing", "leave the site unbuilt", 0 * npv),
            Option("build", "build the scheme", npv),
        ]
        if self.cheapest is not None:
            words = "build the design that makes the cheapest energy"
            options.append(Option("cheapest", words, self.cheapest_appraisal.npv))
        return Choice("NPV", "MCUR", decimals(self.appraisal.capital, "MCUR"), tuple(options))

    def _key_results(self) -> tuple[str, ...]:
        return (
            *("plant.capacity", "plant.design_flow", "plant.net_head", "energy.mean", "energy.p90"),
            *("economics.capital", "economics.lcoe", "economics.npv", "economics.irr"),
        )

    def _broadcasts(self) -> tuple[str, ...]:
        return ("economics.", "costs.")

    def _grounds(self) -> str:
        money, river, energy, sums = self.appraisal, self.river, self.energy, self.money_unit
        which = "The best design" if self.searched else "The design"
        if self.cheapest is not None and self.inputs.plant.objective == "npv":
            which = "The design that loses least"
        said = [
            f"{which} is {self.described}. It sells {num(energy.mean, *self.energy_unit)}, "
            f"costs {num(money.capital, *sums)} and {pays_back(money.payback)}, with an NPV of "
            f"{num(money.npv, *sums)} at {num(money.terms.discount_rate, '%')}."
        ]
        if energy.p90 is None:
            said.append("The flows given cannot support a figure for a dry year.")
        else:
            said.append(
                f"A dry year (P90) gives {num(energy.p90, *self.energy_unit)}; if every year were "
                f"so, the NPV would be {num(money.npv_with(self.dry_share), *sums)}."
            )
        if money.npv.m < 0:
            other = f": {_described(self.cheapest[0])}" if self.cheapest else ""
            said.append(
                f"The lowest price at which {'any' if other else 'this'} design pays is "
                f"{num(self.cheapest_appraisal.lcoe, 'CUR/kWh')}{other}."
            )
        if river.is_synthetic:
            said.append("The river is synthetic, so these figures describe no real site.")
        if self.searched and self.appraisal.mostly_given:
            said.append("That cost is the owner's, and holds only if it was made for this design.")
        if river.unmatched:
            said.append(
                f"Only {river.known.sum():,} {river.step}s have both a flow and a release, and the "
                "rest of the record is left out."
            )
        elif missing := int((~river.observed).sum()):
            steps = river.step if missing == 1 else f"{river.step}s"
            done = "filled" if river.known.all() else "left out"
            said.append(f"The record lacks {missing:,} {steps}, {done}.")
        if self.lacks_tank:
            said.append("To govern its speed it needs a surge tank or a relief valve, not costed.")
        if not self.design.turbine.feasible:
            said.append("That turbine is not built for this head and flow.")
        return " ".join(said)

    @property
    def dry_share(self) -> float | None:
        """The energy of a P90 year over the mean, where the record supports one."""
        return None if self.energy.p90 is None else self.energy.p90.m / self.energy.mean.m

    def _usual_ranges(self) -> dict[str, Range]:
        gauged = self.river.source == "record"
        return {
            "economics.tariff_factor": Range(times=(0.8, 1.2)),
            "economics.energy_factor": Range(times=(0.85, 1.1) if gauged else (0.7, 1.1)),
            "economics.discount_rate": Range(times=(0.8, 1.3)),
            "costs.factor": Range(times=OWN_COST if self.appraisal.mostly_given else OUR_COST),
        }

    def _operating_choices(self) -> dict[str, Sequence[Any]]:
        flow = self.inputs.plant.design_flow
        if isinstance(flow, str) or self.own_costs or self.appraisal.npv.m >= 0:
            return {}
        return {"plant.design_flow": [flow * factor for factor in (0.75, 1.5, 0.5, 2)]}

    def _unused(self) -> tuple[str, ...]:
        inputs, idle = self.inputs, []
        pipes = {row.made_of for row in inputs.waterway.rows if row.form == "pipe"}
        if inputs.waterway.reaches is not None:
            idle += ["waterway.length", "waterway.diameter"]
        if pipes <= {"steel"}:
            idle.append("costs.pipes.")
        if "steel" not in pipes:
            idle += ["waterway.tensile_strength", "waterway.corrosion_allowance"]
        if not pipes:
            idle += ["waterway.friction_factor", "waterway.safety", "costs.steel", "costs.laying"]
        if (kind := inputs.plant.turbine) != AUTO:
            idle += [f"costs.turbines.{other}" for other in TURBINE_KINDS if other != kind]
        if inputs.costs.total is not None and not self.searched:
            idle += ["costs.headworks", "costs.machine", "costs.turbines.", "costs.powerhouse"]
            idle += ["costs.connection", "costs.fixed", "costs.laying"]
        if not self.searched:
            idle += ["plant.most_units", "plant.objective"]
        return tuple(idle)

    def _investment(self) -> Proposal:
        return Proposal("build the scheme", self.appraisal, dry_share=self.dry_share)

    def _series(self) -> dict[str, dict[str, Any]]:
        return self.energy.tables()


def _described(design: Design) -> str:
    return (
        f"{design.units} {design.turbine.title} {'units' if design.units > 1 else 'unit'} for "
        f"{num(design.flow, 'm3/s', decimals(design.flow, 'm3/s') - 1)}, giving "
        f"{num(design.capacity, *fitting(design.capacity, 'MW', 'kW'))}"
    )
