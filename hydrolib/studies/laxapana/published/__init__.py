"""Every figure that the Old Laxapana study derives, beside ours. Its tables are the CSV files here.

A figure that the study repeats is entered where it first appears, but a table is entered whole.
"""

from hydrolib.machines import nearest_poles
from hydrolib.record import Record
from hydrolib.record.record import Recorder
from hydrolib.studies.case import Case, Headline, Published, as_told
from hydrolib.studies.laxapana.published import design, money, reuse
from hydrolib.studies.laxapana.published.findings import find
from hydrolib.studies.laxapana.study import Laxapana
from hydrolib.words import num, pays_back

#: Figures that only add, convert or repeat printed values, and so test no method. The loss for
#: each degree of a bend is not printed, and is read from Table 5's own bends.
_ARITHMETIC = """
    plant.capacity table1.diameter.mean table?.length.total table?.drop.total table2.*.mean
    table[45].diameter.* table[45].velocity.* table4.static_head.* table?.diameter_ratio.*
    table?.coefficient.* table5.bend.* table[67].* *.rated_flow wall.length wall.with_corrosion
    penstock.cost_in_dollars penstock.cost_of_two loss.with_margin head.*_rise head.gross
    head.tunnel_net transformer.* generator.pole_pairs outage.* cost.two_machines cost.civil*
    summary.* gain.plant* reuse.refurbish* reuse.*_radius reuse.gross_head reuse.cost
    reuse.cost_carried reuse.saving reuse.total_cost renewal.net_tariff renewal.stage_?.cost
""".split()  # noqa: SIM905


def verify(study: Laxapana) -> Record:
    recorder = Recorder(study.name)
    # An erratum's value has the slips mended, and keeps the roundings that the source may make.
    mended = study.vary({f"errata.{s}": True for s in ("yearly_om", "joined_flow", "contraction")})
    found = find(study)
    design.existing_plant(recorder, study, found)
    design.diameters(recorder, study)
    design.walls(recorder, study, found)
    design.losses(recorder, study, found)
    design.machine(recorder, study, found)
    money.outage(recorder, study)
    money.costs(recorder, study, found)
    money.efficiency_project(recorder, study, found)
    money.renewal(recorder, study, mended, found)
    reuse.junction(recorder, study, found)
    reuse.losses(recorder, study, mended, found)
    reuse.appraisal(recorder, study, mended, found)
    return recorder.record(arithmetic=_ARITHMETIC)


def _headline(study: Laxapana) -> Headline:
    ours = num(as_told(study).refit.increment.payback, "year", 2)
    name = "Payback of rebuilding half the station now"
    return Headline(name, "increment.payback", "17.37\xa0years", ours)


def _conclusion(study: Laxapana) -> str:
    now, later, money = study.refit.increment, study.refit.renewal, study.scale.money
    if now.npv.m >= 0:
        opening = "Yes, and without waiting for the old units to wear out."
    elif later.npv.m > 0:
        opening = "Yes, but only when the old units wear out."
    else:
        opening = "No, not even when the old units wear out."
    words = (
        f"{opening} Rebuilt now, half the station {pays_back(now.payback, 2)}, and has a net "
        f"present value of {num(now.npv, *money)} at an assumed discount rate of "
        f"{num(now.discount_rate, '%')}. Rebuilt when its old units are worn out, so that all its "
        f"energy is a gain, it {pays_back(later.payback, 2)}."
    )
    if not all(check.passed or check.advisory for check in study.checks("water")):
        words += " That counts more water than the records show, which may not be there."
    if not all(check.passed for check in study.checks("plant", "prices", "roundings")):
        words += " Some inputs do not fit together: see the failed checks before relying on it."
    return words


def _turns_on(study: Laxapana) -> str:
    value = study.inputs.energy_value
    if (even := study.refit.break_even(value)) is not None:
        return (
            "The timing turns on the value of the extra energy: rebuilding now pays above "
            f"{num(even, 'CUR/kWh')}, and the inputs give {num(value, 'CUR/kWh')}."
        )
    gain = "the refit adds no energy"
    if study.refit.extra_energy.m > 0:
        gain = "the extra energy, once discounted, is less than the outage loses"
    return f"It turns on how long the old units last: {gain}, so no price makes it pay sooner."


CASE = Case(
    title="Old Laxapana",
    citation="“Old Laxapana Power Station Capacity Improvement through a New Generator Design”, "
    "chapter 2 of a study of about 2013. The text names no author.",
    question="Should two new units replace five old ones?",
    answer="Only when the old ones wear out: Stage II pays back in 17.37 years now, and 3.84 then.",
    verify=verify,
    measure="Stage II's payback",
    headline=_headline,
    conclusion=_conclusion,
    turns_on=_turns_on,
    foreign=(
        "Laxapana",
        "Kelani",
        "Norton",
        "Sri Lanka",
        "rupee",
        "LKR",
        "Stage I",
        "1958",
        "2013",
    ),
    chapters={
        "plant": ("plant.*", "table6.*", "table7.*"),
        "penstock": ("table[1-5].*", "penstock.*", "wall.*", "loss.*", "head.*"),
        "machine": ("runner.*", "turbine.*", "generator.*", "transformer.*"),
        "economics": ("outage.*", "cost.*", "summary.*", "gain.*", "increment.*", "renewal.*"),
        "reuse": ("reuse.*", "table8.*"),
    },
)


class PublishedLaxapana(Published, Laxapana):
    case = CASE

    @property
    def omitted_chapters(self) -> tuple[str, ...]:
        inputs, costs, terms = self.inputs, self.inputs.costs, self.inputs.economics
        kept = not inputs.refit.penstocks
        rounds = inputs.method == "corrected" and False in dict(inputs.errata).values()
        fixed = inputs.plant.max_power or inputs.runner.speed
        energy = inputs.river or inputs.refit.energy
        given = costs.total, costs.items, costs.indexation, terms.om_cost, inputs.existing.om_cost
        added = costs.contingency or costs.engineering or terms.residual_value
        money = kept or rounds or energy or added or any(each is not None for each in given)
        runner = self.machine.runner
        moved = runner.poles != nearest_poles(inputs.generator.frequency, runner.trial_speed)
        omitted = {
            "plant": not inputs.existing.in_two_stages,
            "penstock": kept,
            "water-hammer": kept,
            "machine": kept or rounds or fixed or moved,
            "economics": money or not (inputs.existing.in_two_stages and inputs.outage.schedule),
            "reuse": money or fixed or not inputs.joins_pipes,
            "decision": money,
        }
        return tuple(stem for stem, omit in omitted.items() if omit)


STUDY = PublishedLaxapana
