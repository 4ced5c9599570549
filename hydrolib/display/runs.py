"""A run's headline results, design checks and provenance."""

import platform
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from importlib.metadata import version
from typing import Any

import hydrolib
from hydrolib.display.shown import NOTHING, Shown, paragraph
from hydrolib.display.tables import Digits, table
from hydrolib.record import Check, Result
from hydrolib.record.outcomes import magnitude
from hydrolib.studies import Study
from hydrolib.studies.case import as_told
from hydrolib.studies.price_basis import price_basis
from hydrolib.units.money import currencies
from hydrolib.units.systems import as_shown, show_in
from hydrolib.words import capitalised, listed, num, unit_text

__all__ = [
    "answer_block",
    "change_table",
    "failed_checks",
    "key_figures",
    "provenance",
    "title_block",
]


def show_as(study: Study[Any]) -> None:
    """From here on, show numbers in the study's ``project.units`` and in its currency."""
    show_in(study.inputs.project.units, study.inputs.currency)


def _digits(figure: Result | Check) -> str:
    unit, digits = as_shown(figure.unit, figure.digits)
    return Digits(magnitude(figure.quantity, unit), digits)


def _unit(figure: Result) -> str:
    return "" if figure.quantity is None else unit_text(as_shown(figure.unit)[0])


def _readable(result: Result) -> Result:
    """A large sum in millions, since an estimate is not good to its last coin."""
    if (result.unit,) == currencies(result.quantity) and abs(result.value) >= 1e7:
        return replace(result, unit="MCUR", digits=1)
    return result


def figure_table(caption: str, results: Sequence[Result]) -> Shown:
    """Results with their units."""
    results = [_readable(result) for result in results]
    columns = {
        "Result": [result.label for result in results],
        "Value": [result.words or _digits(result) for result in results],
        "Unit": [_unit(result) for result in results],
    }
    return table(caption, columns)


def result_table(study: Study[Any], *starts: str) -> Shown:
    """The headline results, or those whose keys begin with one of ``starts``."""
    chosen = [result for key, result in study.results().items() if key.startswith(starts or "")]
    method = f", by the {study.inputs.method} method" if study.tells_case else ""
    return figure_table(f"Results{method}", chosen)


def _outcome(check: Check) -> str:
    if check.passed:
        return "pass"
    return "✗ FAIL (advisory)" if check.advisory else "✗ FAIL"


def check_table(checks: Iterable[Check], caption: str = "Design checks") -> Shown:
    """Design checks with their limits. Those that fail stand out."""
    checks = list(checks)
    return table(
        caption,
        {
            "Check": [check.name for check in checks],
            "Outcome": [_outcome(check) for check in checks],
            "Value": [_digits(check) for check in checks],
            "Limit": [f"{c.relation}\xa0{num(c.bound, c.unit, c.digits)}" for c in checks],
            "Basis": [check.basis for check in checks],
        },
        alert=[not check.passed for check in checks],
    )


def check_summary(study: Study[Any]) -> Shown:
    """One line that names the failed checks."""
    checks = study.checks()
    if failed := [check.name for check in checks if not check.passed]:
        verb = "fails" if len(failed) == 1 else "fail"
        text = f"{len(failed)} of {len(checks)} design checks {verb}: {'; '.join(failed)}."
        return paragraph(text, "alert")
    return paragraph(f"All {len(checks)} design checks pass.", "good")


def title_rows(study: Study[Any]) -> dict[str, str]:
    """What a record is of, who answers for it, and the basis of its prices."""
    project, prices = study.inputs.project, study.inputs.prices
    basis = price_basis(study)
    rates = [f"{rate.m:g} {rate.units:~C}" for rate in study.inputs.exchange_rates]
    rows = {
        "Project": project.name or ("Not named" if study.is_own else study.title),
        "Calculation": study.job,
        "Money": "; ".join([f"{prices.currency}, {basis}", *rates]),
        "Prepared by": project.prepared_by,
        "Checked by": project.checked_by,
        "Revision": project.revision,
        "Date": project.date or date.today().isoformat(),
    }
    return {item: entry or "—" for item, entry in rows.items()}


def title_block(study: Study[Any]) -> Shown:
    """The title block of a record, as two lines under its title."""
    rows = title_rows(study)
    del rows["Project"]  # which is the title
    job, money = rows.pop("Calculation"), rows.pop("Money")
    subject = money if job == study.title else f"{job} · {money}"
    signed = " · ".join(f"{item}: {entry}" for item, entry in rows.items())
    return paragraph(subject, "aside") + paragraph(signed, "aside")


def answer_block(study: Study[Any]) -> Shown:
    """The question, its answer with the chance that it holds, and what it turns on."""
    kind = "verdict" if study.tells_case or study.verdict.sound else "caution"
    question = study.question
    if study.tells_case:
        question += " We answer by the corrected method."
    shown = paragraph(question, "caption") + paragraph(study.conclusion(), kind)
    shown += paragraph(study.turns_on())
    return shown + (paragraph(study.financing.sentence()) if study.financing else NOTHING)


def key_figures(study: Study[Any]) -> Shown:
    """The few results that a reader looks for first."""
    study = as_told(study)
    results = study.results()
    caption = "Key figures"
    if study.tells_case:
        caption += f", by the {study.inputs.method} method"
    elif not study.verdict.sound:
        caption += ", all provisional"
    return figure_table(caption, [results[k] for k in study._key_results() if k in results])


def failed_checks(study: Study[Any]) -> Shown:
    """How many design checks fail, and each of them against its limit."""
    checks = study.checks()
    if not (failed := [check for check in checks if not check.passed]):
        return check_summary(study)
    verb = "fails" if len(failed) == 1 else "fail"
    count = paragraph(f"{len(failed)} of {len(checks)} design checks {verb}.", "alert")
    return count + check_table(failed, "Failed checks")


def change_table(study: Study[Any]) -> Shown:
    """What differs from the published study: the inputs, and the results that they move."""
    if not study.changes:
        return paragraph("Every input is that of the base case.")
    base, here = zip(*study.changes.values(), strict=True)
    names = [capitalised(study.inputs.name_of(key)) for key in study.changes]
    shown = table(
        "Inputs changed",
        {"Input": names, "Key": list(study.changes), "Base case": base, "Here": here},
    )
    before = study.published().results()
    moved = [
        (before[key], result)
        for key, result in study.results().items()
        if key in before
        and before[key].unit == result.unit
        and _digits(before[key]) != _digits(result)
    ]
    columns = {
        "Result": [new.label for _, new in moved],
        "Base case": [_digits(old) for old, _ in moved],
        "Here": [_digits(new) for _, new in moved],
        "Unit": [_unit(old) or _unit(new) for old, new in moved],
    }
    return shown + (table("Results that move", columns) if moved else NOTHING)


def provenance(*studies: Study[Any]) -> Shown:
    """The versions that computed a record, and a hash of each study's inputs."""
    libraries = listed(f"{name} {version(name)}" for name in ("numpy", "scipy", "pandas", "pint"))
    shown = paragraph(
        f"Computed by hydrolib {hydrolib.__version__} on Python {platform.python_version()}, "
        f"with {libraries}."
    )
    hashes = {
        "Plant": [study.title for study in studies],
        "SHA-256 of the inputs": [study.fingerprint for study in studies],
    }
    return shown + table("Inputs", hashes)
