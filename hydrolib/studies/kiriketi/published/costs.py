"""Tables 3 to 5: the cost of Kiriketi I."""

from hydrolib.civil.costs import item_cost
from hydrolib.record import Finding
from hydrolib.record.record import Recorder
from hydrolib.studies.kiriketi.published.answer import TEXT_CONTINGENCY
from hydrolib.studies.kiriketi.published.declared import from_table_2
from hydrolib.studies.kiriketi.study import Kiriketi
from hydrolib.units import Q

TABLE_3 = {
    "upper dam": "185917593",
    "lower dam": "123051474",
    "intake": "4732859",
    "penstock": "4948594",
    "powerhouse": "49029652",
    "tailrace": "1305081",
    "tailrace surge tank": "3429777",
    "outlet": "4732859",
    "access tunnel": "4533248",
}
TABLE_4 = {
    ("upper dam", "gate"): "49500",
    ("lower dam", "gate"): "1306800",
    ("intake", "gate"): "1095600",
    ("intake", "screen"): "318200",
    ("penstock", "pipe"): "31795500",
    ("outlet", "gate"): "1095600",
    ("outlet", "screen"): "318200",
}
TABLE_5 = {
    "access_road": "20992463",
    "camp": "8396985",
    "environment": "12595478",
    "direct": "622009458",
    "administration": "93301419",
    "contingency": "124401892",
    "interest": "100765532",
    "indirect": "318468842",
    "total": "940478300",
}
RATES = "The unit rates are not printed; ours are calibrated to this table, so it tests nothing."
CENTS = "The paper carries cents that it does not print."
CURVE = "The cost curve of Figure 1 is not in the text; ours is drawn through this point."


def bill(r: Recorder, study: Kiriketi) -> None:
    ours, shares = study.bill, study.inputs.costs
    r.source = "Table 3"
    for name, printed in TABLE_3.items():
        cost = ours.structures[name].civil
        r.indicative(f"table3.{name.replace(' ', '_')}", printed, cost, "USD", stand_in=RATES)
    declared = Q(sum(map(float, TABLE_3.values())), "USD")
    r.reproduced("table3.miscellaneous", "38168114", declared * shares.miscellaneous, "USD")
    r.indicative("table3.total", "419849253", ours.civil, "USD", stand_in=RATES)

    r.source = "Table 4"
    for (name, item), printed in TABLE_4.items():
        work, id = ours.structures[name], f"table4.{name.replace(' ', '_')}.{item}"
        r.indicative(
            id, printed, item_cost(work.quantities, work.rates, item), "USD", stand_in=RATES
        )
    declared = Q(sum(map(float, TABLE_4.values())), "USD")
    r.reproduced("table4.others", "7195880", declared * shares.other_steelwork, "USD")
    r.indicative("table4.total", "43175280", ours.hydro_mechanical, "USD", stand_in=RATES)


def summary(r: Recorder, study: Kiriketi, found: dict[str, Finding]) -> None:
    cost = from_table_2(study).estimate
    r.source = "Conditions of the estimate"
    r.reproduced("conditions.interest_rate", "6", 0.25 * Q("20 %") + 0.75 * Q("1.4 %"), "percent")
    r.source = "Table 5"
    other = from_table_2(study.vary(TEXT_CONTINGENCY)).estimate
    # Our own shares are the table's, so it is the printed sums that are held to them.
    sums = {line: Q(float(figure), "USD") for line, figure in TABLE_5.items()}
    both, camp = (sums["access_road"] + sums["camp"]) / cost.civil, cost.camp / cost.civil
    r.open("conditions.preparation", "7", both, "percent", found["preparation"], otherwise=camp)
    used, stated = sums["contingency"] / sums["direct"], other.contingency / other.direct
    r.open("conditions.contingency", "20", used, "percent", found["contingency"], otherwise=stated)
    machines = study.bill.electro_mechanical
    r.indicative("table5.electro_mechanical", "117000000", machines, "USD", stand_in=CURVE)
    ours = [getattr(cost, line) for line in TABLE_5]
    r.column("table5", TABLE_5, ours, "USD", rounding=CENTS, skip=["total"])
    for id, printed, name, unit in [
        ("table5.total", TABLE_5["total"], "total", "USD"),
        ("table5.per_kw", "1881", "per_kilowatt", "USD/kW"),
    ]:
        kept, otherwise = getattr(cost, name), getattr(other, name)
        r.open(id, printed, kept, unit, found["contingency"], otherwise=otherwise, rounding=CENTS)
