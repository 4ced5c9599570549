"""The refit of a Pelton plant: its stages in order, and what it reports."""

from collections.abc import Mapping
from typing import Any, Self

from hydrolib.errors import InputError
from hydrolib.inputs.given import Given
from hydrolib.record import Check
from hydrolib.river import RiverEnergy
from hydrolib.studies.finance import Proposal
from hydrolib.studies.laxapana import answer, checks, costs, energy, results
from hydrolib.studies.laxapana.appraisal import (
    LAST,
    Investment,
    Rebuild,
    appraise,
    invest,
    net_tariff,
    to_half_megawatt,
)
from hydrolib.studies.laxapana.closure import Closure, close_valve, strong_enough
from hydrolib.studies.laxapana.diameter import DiameterChoice, choose_diameter
from hydrolib.studies.laxapana.heads import (
    Heads,
    PenstockLosses,
    colebrook_factors,
    penstock_losses,
)
from hydrolib.studies.laxapana.inputs import Inputs
from hydrolib.studies.laxapana.machine import Machine, design_machine, unit_power
from hydrolib.studies.laxapana.penstock import (
    Conduit,
    PenstockDesign,
    WallTrials,
    design_penstock,
    try_walls,
)
from hydrolib.studies.laxapana.plant import (
    Arrangement,
    ExistingPlant,
    compare_arrangements,
    describe_plant,
)
from hydrolib.studies.laxapana.reuse import ReusedPenstock, old_conduit, reuse_penstocks
from hydrolib.studies.laxapana.scale import Scale, scale_for
from hydrolib.studies.scale import decimals
from hydrolib.studies.study import Study, stage
from hydrolib.units import Q, Quantity

_PRICES = ("costs.", "economics.", "prices.", "refit.energy")


class Laxapana(Study[Inputs]):
    """Old Pelton units replaced by new ones, on new penstocks or on the old."""

    name = "laxapana"
    job = "Refit a Pelton plant"
    asks = "Should new Pelton units replace the old ones?"
    inputs_model = Inputs

    @stage(*_PRICES)
    def plant(self) -> ExistingPlant:
        """The old units and their recorded generation."""
        return describe_plant(self.inputs)

    @stage(*_PRICES)
    def arrangements(self) -> tuple[Arrangement, ...]:
        """Loss of capacity with the old units, the new ones, and another number."""
        return compare_arrangements(self.inputs, self.plant, self.machine.power)

    @stage(*_PRICES)
    def penstock(self) -> PenstockDesign:
        """Diameters, walls and steel of one new penstock. The source's rule ignores the valve."""
        design = design_penstock(self.inputs)
        return strong_enough(self.inputs, design) if self.is_own else design

    @stage(*_PRICES)
    def wall_trials(self) -> WallTrials:
        """The bottom section's wall, from four guesses."""
        return try_walls(self.inputs.penstock, self.penstock, Q([45, 40, 30, 25], "mm"))

    @stage(*_PRICES)
    def losses(self) -> PenstockLosses:
        """Losses and net head with the fixed friction factor."""
        return penstock_losses(self.inputs, self.penstock, self.inputs.losses.friction_factor)

    @stage(*_PRICES)
    def colebrook_losses(self) -> PenstockLosses:
        """The same with Colebrook's factor, on the assumed roughness."""
        factors = colebrook_factors(self.inputs, self.penstock)
        return penstock_losses(self.inputs, self.penstock, factors)

    @stage(*_PRICES)
    def closure(self) -> Closure:
        """Water hammer at the valve's closing time."""
        return self.closed_in(self.inputs.penstock.closing_time)

    @stage(*_PRICES)
    def sudden_stop(self) -> Closure:
        """Water hammer in an accident that stops the flow at once."""
        return self.closed_in(Q("0 s"))

    def closed_in(self, time: Quantity) -> Closure:
        """Water hammer in the same penstock at another closing time."""
        return close_valve(self.inputs, self.penstock, time)

    @stage()
    def economic_diameter(self) -> DiameterChoice:
        """The diameters of least lifetime cost."""
        return choose_diameter(self.inputs, self.refit, self.penstock, self.losses.sections)

    @property
    def heads(self) -> Heads:
        """Those for which the machine is designed: on new penstocks, if there are any."""
        return self.losses.heads if self.inputs.refit.penstocks else self.reuse.heads

    @stage(*_PRICES)
    def machine(self) -> Machine:
        """Runner, generator and transformer."""
        return design_machine(self.inputs, self.heads)

    @stage(*_PRICES)
    def outage(self) -> costs.OutagePlan:
        """The schedule of one stage, and the energy lost."""
        return costs.plan_outage(self.inputs, self.plant)

    @stage()
    def penstock_cost(self) -> costs.PipeCost:
        """One new penstock, erected."""
        return costs.price_pipe(self.inputs, self.penstock.steel_mass)

    @property
    def net_tariff(self) -> Quantity:
        """What a kilowatt-hour sold brings in."""
        return net_tariff(self.inputs)

    @stage(*_PRICES)
    def river_runs(self) -> dict[str, RiverEnergy]:
        """On the flow record: the old units "today", and the new ones on each variant's pipes."""
        heads = self._heads_by_variant()
        runs = {key: energy.run_new_units(self.inputs, each) for key, each in heads.items()}
        return {"today": energy.run_old_units(self.inputs, heads.get("old", self.heads))} | runs

    def _heads_by_variant(self) -> dict[str, Heads]:
        new = {"new": self.losses.heads} if self.inputs.refit.penstocks else {}
        return new | {"old": self.reuse.heads} if self.inputs.reuse else new

    def _energy(self, number: int, variant: str, power: Quantity, gain: Quantity) -> energy.Energy:
        inputs, plant = self.inputs, self.plant
        if number == LAST and inputs.river:
            return energy.gained_on_record(self.river_runs["today"], self.river_runs[variant])
        if number == LAST and inputs.refit.energy is not None:
            new = inputs.refit.energy * (power / self.machine.power).m_as("") / inputs.refit.units
            return energy.Energy(new, new - plant.yearly_energy)
        return energy.Energy(*(energy.yearly_energy(plant, number, each) for each in (power, gain)))

    def _rebuild(self, number: int, variant: str) -> Rebuild:
        inputs, heads, pipes = self.inputs, self._heads_by_variant()[variant], {}
        if inputs.refit.penstocks:
            pipes[costs.PENSTOCKS] = inputs.refit.penstocks * self.penstock_cost.total
        if inputs.reuse:
            pipes[costs.REUSED] = inputs.refit.lines * self.reuse.cost
        kind = costs.PENSTOCKS if variant == "new" else costs.REUSED
        lost = inputs.money(self.outage.lost_energy[number] * inputs.energy_value)
        cost = costs.StageCost(costs.price_works(inputs, self.machine, pipes, kind), lost)
        power = inputs.refit.units * unit_power(inputs, heads.highest)
        gain = power - self.plant.stage_capabilities[number]
        if number == LAST and not inputs.mends("stage_2_gain"):
            gain = to_half_megawatt(gain)
        return appraise(
            inputs, cost, heads, power, gain, self._energy(number, variant, power, gain)
        )

    @stage()
    def refit(self) -> Rebuild:
        """Cost and return of rebuilding the plant, or its second stage if it has two."""
        return self._rebuild(LAST, "new" if self.inputs.refit.penstocks else "old")

    @stage()
    def stage_1(self) -> Rebuild:
        """The same for the first of two stages."""
        if not self.inputs.existing.in_two_stages:
            raise InputError("stage_1: the plant is not in two stages. Use refit.")
        return self._rebuild(0, "new" if self.inputs.refit.penstocks else "old")

    def _old_pipes(self) -> Any:
        if self.inputs.reuse is None:
            raise InputError("reuse: the inputs describe no old penstocks. Add [reuse].")
        return self.inputs.reuse

    @stage()
    def reuse(self) -> ReusedPenstock:
        """The old penstocks, refurbished."""
        return reuse_penstocks(self.inputs, self._old_pipes())

    @stage(*_PRICES)
    def old_pipe(self) -> Conduit:
        """One old penstock, under the new units' flow."""
        return old_conduit(self.inputs, self._old_pipes())

    @stage(*_PRICES)
    def old_closure(self) -> Closure:
        """Water hammer in it, at the valve's closing time."""
        return close_valve(self.inputs, self.old_pipe, self.inputs.penstock.closing_time)

    @stage()
    def refit_reused(self) -> Rebuild:
        """Cost and return of the refit on the old penstocks."""
        self._old_pipes()
        return self._rebuild(LAST, "old")

    stage_2, stage_2_reused = refit, refit_reused

    @stage()
    def new_over_reused(self) -> Investment:
        """What new penstocks cost and earn beyond the reused ones, at the value of energy."""
        new, old = self.refit, self.refit_reused
        gained, residual = new.energy - old.energy, new.increment.residual - old.increment.residual
        cost, worth = new.cost.total - old.cost.total, gained * self.inputs.energy_value
        return invest(self.inputs, cost, worth, gained, residual=residual)

    @property
    def variants(self) -> dict[str, Rebuild]:
        """The refit on "new" penstocks and on the "old", as far as the inputs describe each."""
        keys = self._heads_by_variant()
        return {key: self.refit if key == "new" else self.refit_reused for key in keys}

    @property
    def open_variants(self) -> dict[str, Rebuild]:
        """Old penstocks that are too weak are no variant, if new ones can be laid."""
        if self.inputs.refit.penstocks and not all(c.passed for c in checks.of_old_walls(self)):
            return {"new": self.refit}
        return self.variants

    @property
    def leading(self) -> str:
        """The variant that is worth more, whether or not it pays."""
        variants = self.open_variants
        return max(variants, key=lambda key: variants[key].increment.npv)

    @property
    def best(self) -> Rebuild:
        return self.variants[self.leading]

    @property
    def subject(self) -> str:
        """What is rebuilt, as a sentence names it."""
        return "Stage II" if self.inputs.existing.in_two_stages else "the plant"

    @stage()
    def scale(self) -> Scale:
        """The units and decimals that suit this plant's size."""
        steel = self.penstock.steel_mass if self.inputs.refit.penstocks else self.reuse.steel_mass
        monthly = self.plant.monthly_energy[LAST]
        return scale_for(self.machine.power, monthly, steel, self.refit.cost.total)

    @property
    def money_unit(self) -> tuple[str, int]:
        return self.scale.money

    @property
    def money_digits(self) -> int:
        return decimals(self.refit.cost.total, "MCUR")

    _results, _series, _design_checks = results.of, results.series, checks.by_topic
    _choice, _grounds, _usual_ranges = answer.choice, answer.grounds, answer.usual_ranges
    _operating_choices, _unused = answer.operating_choices, answer.unused
    _key_results = results.key_results

    def _broadcasts(self) -> tuple[str, ...]:
        return _PRICES

    def decision(self) -> Check:
        npv, name = self.refit.increment.npv, f"NPV of rebuilding {self.subject} now"
        basis = "wait until the old units wear out"
        return Check(name, npv, "<", Q(0, npv.units), "MCUR", self.money_digits, basis)

    def _investment(self) -> Proposal:
        best, dry = self.best, None
        if best.dry_extra_energy is not None and best.extra_energy.m > 0:
            dry = (best.dry_extra_energy / best.extra_energy).m_as("")
        words = answer.course(self, self.leading)
        if best.increment.npv.m <= 0:
            words += " (though the advice is to wait)"
        return Proposal(words, best.increment, True, dry)

    def _sharing(self, given: Given, changed: Mapping[str, Any]) -> Self:
        # An owner's plant differs from a case in its walls, and in the credit for the old O&M.
        same = given.inputs.is_own == self.is_own
        return super()._sharing(given, changed) if same else type(self)(given)
