"""Section 6.1.11 of the source: its tables' own arithmetic, and our plans beside its plans.

Our plans here model the options as the source does, with no share of Victoria's water. The yearly
totals of Table 6.1.11-8 are the demand, and its hydro and renewable energies are inputs too, so
none of those is compared with our dispatch. Its other fuels suggest the stand-in's sizes.
"""

from collections.abc import Iterable, Mapping

import numpy as np

from hydrolib.record import Finding
from hydrolib.record.record import Recorder, printed_tables
from hydrolib.studies.victoria.appraisal import Appraisal
from hydrolib.studies.victoria.power_system.planning import Outcome, Planner
from hydrolib.studies.victoria.study import Victoria
from hydrolib.units import Q, Quantity
from hydrolib.words import num

BASIC, DOWNSTREAM, PUMPED = "Basic", "Downstream", "Pumped storage"
#: The key of each option in the ids, and the number of its plan's table.
_OPTIONS = {BASIC: ("basic", 5), DOWNSTREAM: ("downstream", 6), PUMPED: ("pumped", 7)}
#: The MW of each candidate in the headings of the plans.
_SIZES = {"stf1": 150, "stf3": 300, "cst": 300, "gt1": 35, "gt2": 75, "gt3": 105}
_SIZES |= {"ccy1": 150, "ccy3": 300, "ctrc": 250, "cpuc": 285, "inc1": 500}
_KINDS = {"Coal unit": ("cst", "ctrc", "cpuc"), "Gas turbine": ("gt1", "gt2", "gt3")}
#: The stand-in's plants under each fuel of Table 6.1.11-8.
_BURNERS = {
    "pump": [PUMPED],
    "adsl": ["Diesel combined cycle", "Old gas turbines", "Gas turbine"],
    "foil": ["Furnace-oil engines", "Furnace-oil combined cycle"],
    "roil": ["Residual-oil engines"],
    "naph": ["Naphtha combined cycle"],
}
_ITEMS = ("operation", "capital", "total")
_STAND_IN = "Stand-in fleet and load shape, and only the two candidates whose costs are printed."
_UNDISCOUNTED = f"{_STAND_IN} Ours is undiscounted; the study does not state its basis."
_OPERATION = (
    f"{_UNDISCOUNTED} Its cost of operation is less than its own coal would cost undiscounted."
)
_DIFFERENCE = (
    f"{_UNDISCOUNTED} This is a difference of a few per cent at most between two totals, and "
    "the study's pumped-storage run starts from another system."
)
_NO_LINK = "The study also builds an interconnection, whose cost it does not print, and we do not."
_TIMING = f"{_STAND_IN} Units are large, so one built a year sooner changes two years' figures."
_LOLP = (
    f"{_STAND_IN} The LOLP follows the existing units' sizes and outage rates, which are not "
    "printed, and the year in which each new unit is built."
)
_MARGINAL = (
    f"{_STAND_IN} Oil and pumped storage serve what coal and hydro leave, so they follow the "
    "timing of the coal units and the oil prices, which are not printed."
)
_SIZED = f"{_MARGINAL} The oil plants are sized to suit this column, so it tests no method."
_SUMS = "The study rounds each item."

ARITHMETIC = [
    *("wasp.capacity.*", "wasp.monthly_energy", "wasp.*.sum", "wasp.*.sum.*", "wasp.*.units.*"),
    *("wasp.ranking.printed", "wasp.plan.pumped.heading", "wasp.plan.pumped.start.*"),
    *("wasp.hours.quotient.*", "wasp.hours.most"),
    *(f"wasp.energy.{fuel}.*" for fuel in _BURNERS if fuel != "pump"),
]
COLUMNS = [
    *(f"wasp.plan.*.{column}" for column in ("added.*", "lolp.*", "start.*", "coal", "gas")),
    *(f"wasp.energy.{fuel}.*" for fuel in (*_BURNERS, "coal", "colw", "colt", "intc")),
    *(f"wasp.{table}.*.{item}" for table in ("cost", "difference") for item in _ITEMS),
    *("wasp.cost.*.sum", "wasp.difference.*.sum", "wasp.hours.2*", "wasp.capacity.*"),
]
table = printed_tables(__file__, "wasp/{}.csv")


def yearly(name: str, column: str) -> np.ndarray:
    """A column of a yearly table as numbers, with a blank as zero."""
    return np.array([float(v or 0) for year, v in table(name)[column].items() if year.isdigit()])


def verify(r: Recorder, study: Victoria) -> None:
    planner = study.power_system
    assert planner is not None
    outcomes = planner.outcomes(share_water=False)
    appraised = {name: study.appraisals[f"{key}_3"] for name, (key, _) in _OPTIONS.items()}
    larger = _options(r, planner, appraised)
    _costs(r, planner, outcomes)
    for option, outcome in outcomes.items():
        _plan(r, planner, option, outcome, (larger, appraised[option].case.capacity))
    _energy(r, outcomes[PUMPED])
    _hours(r, planner, outcomes[PUMPED])


def _options(r: Recorder, planner: Planner, appraised: Mapping[str, Appraisal]) -> Finding:
    rows = planner.options
    apart = max(
        abs((row.capacity * row.capital_cost / appraised[n].cost.construction).m_as("") - 1)
        for n, row in rows.items()
    )
    larger = Finding(
        "Two options are larger in the system study",
        "The downstream and pumped-storage options enter WASP-IV with more capacity than the B/C "
        "analysis gives them, and no reason is stated.",
        f"Their capital is still that of Table 6.1.10-2, within {num(apart, '%', 1)}, so the "
        "costs compared hardly change.",
        shows=("Capacity of the pumped-storage option", "wasp.capacity.pumped"),
    )
    r.source = "Table 6.1.11-1"
    # The capacity that the table's cost per kilowatt implies, given the estimate of Table 6.1.10-2.
    implied = appraised[BASIC].cost.construction / rows[BASIC].capital_cost
    r.reproduced("wasp.capacity.basic", "213", implied, "MW")
    downstream, pumped = (appraised[name].case.capacity for name in (DOWNSTREAM, PUMPED))
    r.erratum("wasp.capacity.downstream", "223", downstream, "MW", larger, slipped=None)
    r.source = "Table 6.1.11-2"
    r.erratum("wasp.capacity.pumped", "209", pumped, "MW", larger, slipped=None)
    ours, theirs = (capacity * Q("1000 h") / 12 for capacity in (pumped, rows[PUMPED].capacity))
    r.erratum("wasp.monthly_energy", "17.4", ours, "GWh", larger, slipped=theirs)
    return larger


def _costs(r: Recorder, planner: Planner, outcomes: Mapping[str, Outcome]) -> None:
    costs, differences = table("costs"), table("differences")
    r.source = "Table 6.1.11-3"
    for option, (key, _) in _OPTIONS.items():
        printed = costs[key]
        total = Q(float(printed["operation"]) + float(printed["capital"]), "MUSD")
        r.reproduced(f"wasp.cost.{key}.sum", printed["total"], total, "MUSD", rounding=_SUMS)
        for item, figure in printed.items():
            ours = getattr(outcomes[option], item)
            why = _UNDISCOUNTED if item == "capital" else _OPERATION
            r.indicative(f"wasp.cost.{key}.{item}", figure, ours, "MUSD", stand_in=why)
    r.source, order = "Section 6.1.11", ", ".join(_OPTIONS)
    by_total = sorted(_OPTIONS, key=lambda option: float(costs[_OPTIONS[option][0]]["total"]))
    r.reproduced("wasp.ranking.printed", order, ", ".join(by_total))
    for name, shares, how in [("as_modelled", False, "no share"), ("with_water", True, "a share")]:
        remark = f"{_STAND_IN} By present cost, with {how} of Victoria's water for the new units."
        ours = ", ".join(planner.ranking(share_water=shares))
        r.indicative(f"wasp.ranking.{name}", order, ours, stand_in=remark)

    r.source = "Table 6.1.11-4"
    for option in (DOWNSTREAM, PUMPED):
        key = _OPTIONS[option][0]
        for item, figure in differences[key].items():
            id = f"wasp.difference.{key}.{item}"
            theirs = float(costs[key][item]) - float(costs["basic"][item])
            r.reproduced(f"{id}.sum", figure, Q(theirs, "MUSD"), "MUSD", rounding=_SUMS)
            ours = getattr(outcomes[option], item) - getattr(outcomes[BASIC], item)
            why = _DIFFERENCE if option == PUMPED else _UNDISCOUNTED
            r.indicative(id, figure, ours, "MUSD", stand_in=why)


def _beside(
    r: Recorder, id: str, printed: Mapping[str, str], ours: Iterable[object], unit: str, why: str
) -> None:
    for (row, figure), value in zip(printed.items(), ours, strict=True):
        r.indicative(f"{id}.{row}", figure, value, unit, stand_in=why)


def _plan(
    r: Recorder, planner: Planner, option: str, outcome: Outcome, size: tuple[Finding, Quantity]
) -> None:
    """``size`` holds the option's capacity in the B/C analysis, and the finding that it differs."""
    (key, number), plan = _OPTIONS[option], outcome.plan
    r.source, name, id = f"Table 6.1.11-{number}", f"plan-{key}", f"wasp.plan.{key}"
    printed, sizes = table(name), _SIZES | {"hyda": planner.options[option].capacity.m}
    units = {column: yearly(name, column) for column in sizes}
    added = np.sum([size * units[column] for column, size in sizes.items()], axis=0)
    sums = dict(zip(printed["added"], Q([*added, added.sum()], "MW"), strict=True))
    excess = planner.options[option].capacity - size[1]
    touched = [str(planner.options[option].first_year), "total"] if excess.m else []
    r.column(f"{id}.sum", printed["added"], sums.values(), "MW", skip=touched)
    for row in touched:
        figure, slipped = printed["added"][row], sums[row]
        r.erratum(f"{id}.sum.{row}", figure, slipped - excess, "MW", size[0], slipped=slipped)
    totals = {column: printed[column]["total"] for column in sizes}
    r.column(f"{id}.units", totals, [count.sum() for count in units.values()])

    ours = np.sum([capacity.m for capacity in plan.additions.values()], axis=0)
    _beside(r, f"{id}.added", printed["added"], Q([*ours, ours.sum()], "MW"), "MW", _TIMING)
    for candidate, columns in _KINDS.items():
        theirs = f"{sum(sizes[column] * units[column].sum() for column in columns):.0f}"
        remark = f"{_STAND_IN} {_NO_LINK} The printed figure sums {', '.join(columns).upper()}."
        built = plan.additions[candidate].sum()
        r.indicative(f"{id}.{candidate.split()[0].lower()}", theirs, built, "MW", stand_in=remark)
    lolp = {year: figure for year, figure in printed["lolp"].items() if figure}
    _beside(r, f"{id}.lolp", lolp, plan.lolp, "%", _LOLP)
    if option == PUMPED:
        _pumped_slips(r, planner, lolp)


def _pumped_slips(r: Recorder, planner: Planner, lolp: Mapping[str, str]) -> None:
    heading = Finding(
        "A heading is carried over",
        "The pumped-storage plan heads its last column with the downstream option's size.",
        "The table's rows and total use the right size.",
        extraction=True,
        shows=("Size in the heading", "wasp.plan.pumped.heading"),
    )
    right, carried = (planner.options[option].capacity for option in (PUMPED, DOWNSTREAM))
    r.erratum("wasp.plan.pumped.heading", "223", right, "MW", heading, slipped=carried)
    unlike = Finding(
        "The pumped-storage run starts from another system",
        "Nothing is built before 2011, so all three runs should have the same LOLP until then. The "
        "pumped-storage run's is lower. “Ours” here is the figure of the other two runs.",
        "Some input besides the option must differ, and part of the cost difference in Table "
        "6.1.11-4 may come from it.",
        shows=("LOLP of the pumped-storage run in 2008", "wasp.plan.pumped.start.2008"),
    )
    basic = table("plan-basic")
    for year, added in basic["added"].items():
        if float(added):
            break
        same = Q(float(basic["lolp"][year]), "%")
        r.erratum(f"wasp.plan.pumped.start.{year}", lolp[year], same, "%", unlike, slipped=None)


def _energy(r: Recorder, outcome: Outcome) -> None:
    r.source, printed = "Table 6.1.11-8", table("energy")
    total = np.sum([yearly("energy", fuel) for fuel in printed if fuel != "total"], axis=0)
    r.column("wasp.energy.sum", printed["total"], Q(total, "GWh"), "GWh", rounding=_SUMS)
    for fuel, plants in _BURNERS.items():
        made = outcome.yearly("energy", plants, "GWh")
        why = _MARGINAL if fuel == "pump" else _SIZED
        _beside(r, f"wasp.energy.{fuel}", printed[fuel], made, "GWh", why)
    coal = yearly("energy", "colw") + yearly("energy", "colt")
    remark = f"{_TIMING} The printed figure is the sum of COLW and COLT."
    sums = {year: f"{energy:.0f}" for year, energy in zip(printed["total"], coal, strict=True)}
    _beside(r, "wasp.energy.coal", sums, outcome.by_fuel("energy", "GWh")["Coal"], "GWh", remark)
    lacks = "The costs and availability of the Trincomalee coal units and of the interconnection."
    for fuel in ("colw", "colt", "intc"):
        for year, figure in printed[fuel].items():
            if float(figure):
                r.unverifiable(f"wasp.energy.{fuel}.{year}", figure, "GWh", lacks=lacks)


def _hours(r: Recorder, planner: Planner, outcome: Outcome) -> None:
    r.source, printed = "Table 6.1.11-9", table("hours")["hours"]
    row, years, start = planner.options[PUMPED], outcome.plan.years, planner.inputs.hours_from
    theirs = Q(yearly("energy", "pump"), "GWh") / row.capacity
    in_use = years >= row.first_year
    r.column("wasp.hours.quotient", printed, theirs[in_use], "h")
    _beside(r, "wasp.hours", printed, outcome.hours(PUMPED)[in_use], "h", _MARGINAL)
    r.source = "Section 6.1.11"
    r.reproduced("wasp.hours.most", "464", theirs.max(), "h")
    r.source = "Section 6.1.6"
    r.reproduced("wasp.hours.quotient.mean", "374", theirs[years >= (start or 0)].mean(), "h")
    ours = outcome.mean_hours(PUMPED, start)
    r.indicative("wasp.hours.mean", "374", ours, "h", stand_in=_MARGINAL)
