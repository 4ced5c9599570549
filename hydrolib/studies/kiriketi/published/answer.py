"""The book's answer for Kiriketi I. Each function is given the corrected study."""

from hydrolib.inputs.ranges import assumed_ranges
from hydrolib.studies.case import Headline
from hydrolib.studies.kiriketi.study import Kiriketi
from hydrolib.studies.kiriketi.summary import lowest_price
from hydrolib.uncertainty import monte_carlo
from hydrolib.words import chance_text, either, num

#: The paper's text gives this contingency. Its Table 5 uses twice as much.
TEXT_CONTINGENCY = {"costs.contingency": 0.1}


def other_reading(study: Kiriketi) -> Kiriketi | None:
    """The study at the text's contingency, unless a what-if has settled the question."""
    return None if "costs.contingency" in study.changes else study.vary(TEXT_CONTINGENCY)


def _rate(study: Kiriketi) -> str:
    return num(study.appraisal.returns.rate, "%", 2)


def headline(study: Kiriketi) -> Headline:
    name = "Economic rate of return of Kiriketi I, at calibrated prices"
    return Headline(
        name, "table6.eirr", f"{study.record['table6.eirr'].printed}\xa0%", _rate(study)
    )


def conclusion(study: Kiriketi) -> str:
    site, name = study.appraisal, study.inputs.site_name
    if study.inputs.market:
        pays = either(site.npv.m >= 0, "pays", "does not pay")
        return f"In this market {name} {pays}. {study._grounds()}"
    hours, least = num(site.duty.hours, "hour", 0), study.break_even.running_hours
    if site.npv.m < 0:
        text = f"No: run for {hours} a year, {name} costs more than gas turbines"
    elif least is None:
        text = f"Yes: run for {hours} a year, {name} costs less than gas turbines"
    else:
        enough = num(least, "hour", 0)
        text = f"Yes, if it runs for over {enough} a year: then {name} costs less than gas turbines"
    if len(study.sites) > 1:
        best = study.ranking[0]
        text += f"; {best} is the best site"
        text += either(study.sites[best].npv.m >= 0, "", ", but no site pays")
    text += "."
    if site.returns.rate is None:
        text += f" {name} has no single economic rate of return"
    else:
        text += f" At {hours} a year, {name} has an economic rate of return of {_rate(study)}"
    text += (
        f", against a discount rate of {num(site.discount_rate, '%')}. That counts "
        f"{either(study.inputs.mends('full_capital'), 'its whole capital', 'only its works')}"
        f"{either(study.on_calibrated_prices, ', and rests on calibrated prices', '')}."
    )
    if (other := other_reading(study)) and other.appraisal.returns.rate is not None:
        high, low = (num(each.inputs.costs.contingency, "%") for each in (study, other))
        text += (
            f" The paper leaves open whether its contingency is {high} or {low}; "
            f"the lower gives {_rate(other)}."
        )
    if site.npv.m < 0:
        text += f" {lowest_price(study)}"
        if least is not None:
            text += f" At the assumed prices it would need {num(least, 'hour', 0)} a year."
    return text


def turns_on(study: Kiriketi) -> str:
    if not study.inputs.uncertainty:
        return "The inputs state no range of uncertainty."
    text, key = Kiriketi.turns_on(study), "economics.running_hours"
    ranges = {axis.key: ends for axis, ends in assumed_ranges(study.inputs).items()}
    if key not in ranges:
        return text
    low, high = (num(end, "", 0) for end in ranges[key])
    if study.inputs.uncertainty[key] == study.published().inputs.uncertainty[key]:
        low += ", as in the Victoria study's plan of the grid,"
    drawn = monte_carlo(study)
    return (
        f"{text} With the prices uncertain, and the running hours anywhere from {low} to {high}, "
        f"the site pays in {chance_text(drawn.chance, len(drawn.holds))}."
    )
