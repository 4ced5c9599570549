"""Sections 2.4, 3.3, 3.4 and 3.5.3, and Appendix A: scores, weights and scales."""

from hydrolib.condition import CONDITION_SCALE, LIFETIMES, assess_generator, generator_items
from hydrolib.record import Finding
from hydrolib.record.entries import NO_EFFECT
from hydrolib.record.record import Recorder
from hydrolib.studies.whitney.published.printed import LAST_DIGIT, table
from hydrolib.studies.whitney.study import Whitney

_MAXIMA = (
    "The greatest score of each component is not printed, and Table 3.1 sets none, because a "
    "count of faults has no ceiling. This figure gives it, so it is an input here."
)


def weights(r: Recorder, study: Whitney) -> None:
    found = study.weighting
    r.source = "Table 3.3"
    for name, printed in table("3_3").items():
        r.unverifiable(f"table3.3.{name}.excellent", printed["excellent"], lacks=_MAXIMA)
        shares = [*found.shares[name], found.shares[name][-1]]
        r.column(f"table3.3.{name}", printed, shares, rounding=LAST_DIGIT, skip=["excellent"])
    r.source = "Table 3.4"
    for name, printed in table("3_4").items():
        ratings = (found.ratings | {"sum": found.limits})[name]
        r.column(f"table3.4.{name}", printed, [*ratings, ratings[-1]], rounding=LAST_DIGIT)
    r.source = "Section 3.4.1"
    figures = ["0.24496", "0.28102", "0.27147", "0.09332", "0.10923"]
    r.column("weight", dict(zip(found.weights, figures, strict=True)), found.weights.values())
    r.source = "Table 3.5"
    r.column(
        "table3.5", {"good": "0.13256", "poor": "0.24390", "very_poor": "0.37116"}, found.limits
    )


def scales(r: Recorder, study: Whitney) -> None:
    r.source = "Table 2.3"
    civil = Finding(
        "Civil works are given an economic life of up to 800 years",
        "Their technical life ends at 150 years, and an economic life cannot be the longer.",
        "It is taken as 80, where the technical life starts. " + NO_EFFECT,
        extraction=True,
        shows=("Longest economic life of civil works, in years", "table2.3.civil"),
    )
    r.erratum("table2.3.civil", "800", LIFETIMES["civil_works"][0][1], "", civil, slipped=None)
    for number, weight, inverse in [(1, "0.34", "2.9412"), (2, "0.24", "4.1667")]:
        r.source, key = "Table 3.7", f"generator_{number}"
        ours = study.prospects[key].life.condition_weight
        r.reproduced(f"table3.7.unit_{number}.grade", "very poor", study.generators[key].grade.name)
        r.column(f"table3.7.unit_{number}", {"ps": weight, "pu": inverse}, [ours, 1 / ours])
        r.source, key = "Table 4.5", f"turbine_{number}"
        ours, grade = study.prospects[key].life.condition_weight, study.turbines[key].grade
        # Section 3.5.3 gives a whole zone the names of its grades: "marginal, average or fair".
        zone = next(step.name for step in CONDITION_SCALE if step.zone == grade.zone)
        r.reproduced(f"table4.5.unit_{number}.grade", "fair", zone)
        r.column(f"table4.5.unit_{number}", {"ps": "1", "pu": "1"}, [ours, 1 / ours])


def conflicts(r: Recorder) -> None:
    r.source = "Equation 3.3"
    rotor = [n for n, item in enumerate(generator_items(), 1) if item.component == "rotor"]
    moved = Finding(
        "The collector is summed with the mechanical parts",
        "Table 3.1 and Appendix A list item 67 under the rotor; equations 3.3 and 3.4 do not.",
        "It moves at most 2 points between two components, and the total not at all.",
        shows=("Number of the rotor's last item", "conflict.last_rotor_item"),
    )
    r.erratum("conflict.last_rotor_item", "66", rotor[-1], "", moved, slipped=None)
    twice = Finding(
        "Table 3.1 and Appendix A give different points",
        "Both credit the same guideline. Table 3.1 is the one that the study's program reads.",
        "Severe cracks in the winding, for one, earn other points in the appendix. No sheet for "
        "Whitney is printed, so no result depends on it.",
        shows=("Points for severe cracks (item 3.F)", "conflict.3.F.cracks"),
    )
    tables = {"3.F": 11, "8.C.B": 26, "8.D": 28, "11.C": 32, "11.E": 34, "11.F": 35}
    for name, label, observed, printed in [
        ("cracks", "3.F", "severe cracks", "20"),
        ("8_percent", "8.C.B", "8 %", "3"),
        ("27_percent", "8.C.B", "27 %", "9"),
        ("75_mA", "8.D", "75 mA", "3"),
        ("150_mA", "8.D", "150 mA", "5"),
        ("150_mA_twice", "8.D", "2 x 150 mA", "9"),
        ("floating_rim", "11.C", "floating rim", "10"),
        ("plates", "11.E", "misaligned plates", "5"),
        ("damage", "11.F", "slight other damage", "10"),
    ]:
        r.source = f"Table A.{tables[label]}"
        ours, slipped = (
            assess_generator({label: observed}, appendix=appendix).answers[label].points.low
            for appendix in (False, True)
        )
        r.erratum(f"conflict.{label}.{name}", printed, ours, "", twice, slipped=slipped)
