"""``hydrolib verify``, ``new`` and ``run``."""

from pathlib import Path
from typing import Any

import click

from hydrolib.cli.common import (
    json_option,
    open_study,
    out_option,
    print_json,
    report,
    say,
    set_option,
)
from hydrolib.errors import InputError


@click.command()
@click.argument("study", required=False)
@json_option
@click.option(
    "--accept",
    is_flag=True,
    help="For maintainers: show which of our values have moved, and accept them.",
)
def verify(study: str | None, as_json: bool, accept: bool) -> None:
    """Recompute every published figure of one study, or of all.

    Exits 1 if an entry no longer meets its verdict, or if our value of it has moved.
    """
    from hydrolib.studies import NAMES, study_class

    studies = [study_class(name).published() for name in ([study] if study else NAMES)]
    if studies[0].name not in NAMES:
        raise InputError(f"{study}: has no published case, and so no figures to verify.")
    if accept:
        _accept(studies)
    if as_json:
        print_json([entry.as_json() for each in studies for entry in each.record])
    else:
        for each in studies:
            _print_record(each.title, each.record)
    failures = [failure for each in studies for failure in each.record.failures]
    for failure in failures:
        say(f"FAIL {failure}", fg="red", err=True)
    if failures:
        raise SystemExit(1)
    report("Every entry meets its verdict.")


def _accept(studies: list[Any]) -> None:
    from hydrolib.record.accepted import accept, held_to

    for study in studies:
        moved = [entry for entry in study.record if entry.moved]
        for e in moved:
            report(f"{e.study} {e.id}: {e.accepted or 'none'} -> {e.held or 'none'} {e.unit}")
        try:
            accept(study.record, study.accepted_values())
        except OSError as error:
            raise InputError(
                f"--accept: cannot write {error.filename}: {error.strerror}."
            ) from None
        study.record = held_to(study.record, study.accepted_values())
        report(f"{study.title}: accepted {len(moved):,} that moved.")


def _print_record(title: str, record: Any) -> None:
    methods = record.distinct()
    say(f"{title}: {len(methods):,} tests of a method: {methods.summary}", bold=True)
    say(
        f"  Also {len(record.distinct('arithmetic')):,} tests of arithmetic. With every row of "
        f"every table, {len(record):,} figures: {record.summary}"
    )
    for finding in [*record.findings, *record.questions]:
        say(f"  - {finding.kind.capitalize()}: {finding.sentence} {finding.effect}")


@click.command()
@click.argument("study", required=False)
@click.argument("folder", metavar="[DIR]", required=False, type=click.Path(path_type=Path))
def new(study: str | None, folder: Path | None) -> None:
    """Start a folder for your own plant, with commented inputs and tables to edit.

    With no STUDY, list them by the job that each does.
    """
    from hydrolib.studies import CALCULATIONS, study_class
    from hydrolib.studies.examples import start_folder

    if study is None:
        for kind in map(study_class, CALCULATIONS):
            say(kind.job, bold=True)
            say(f"  {kind.asks}\n  hydrolib new {kind.name} DIR\n")
        return
    kind = study_class(study)
    if folder is None:
        raise InputError(
            f"DIR: is missing. Name a new folder, as in: hydrolib new {study} my-plant"
        )
    start_folder(kind, folder)
    say(f"Edit {folder / 'inputs.toml'} and its tables. Then: hydrolib run {folder}")


@click.command()
@click.argument("study", metavar="STUDY|DIR")
@set_option
@json_option
@out_option("Also write there the report of your own plant, or a study's chapters.")
@click.option("--pdf", is_flag=True, help="Also write record.pdf there. Needs a Chromium browser.")
@click.option("--docx", is_flag=True, help="Also write record.docx there, to edit. Needs pandoc.")
def run(
    study: str, settings: tuple[str, ...], as_json: bool, out: Path | None, pdf: bool, docx: bool
) -> None:
    """Print the results and design checks of a study, or of your own folder.

    A failed design check is a result: it is marked FAIL, and the exit code is 0.
    """
    if (pdf or docx) and out is None:
        raise InputError(
            f"{'--pdf' if pdf else '--docx'}: needs a folder to write to. Add --out DIR."
        )
    case = open_study(study, settings)
    outcome = case.as_json()
    if out is not None:
        from hydrolib.publish.editions import build_record

        build_record(case, out, report, pdf=pdf, docx=docx)
        report(f"Open {out / 'index.html'}")
    if as_json:
        print_json(outcome)
    else:
        with case.inputs.shown():
            _print_run(case)


def _print_run(study: Any) -> None:
    from hydrolib.studies.case import on_source_inputs
    from hydrolib.words import num

    say(study.title, bold=True)
    for key, (base, here) in {} if study.is_own else study.changes.items():
        say(f"  {key}: {base} -> {here}")
    if study.is_own:
        from hydrolib.display.leftovers import example_count
        from hydrolib.display.runs import title_rows

        say(f"{study.job}. {title_rows(study)['Money']}.")
        say(example_count(study))
    say(f"\n{study.question}")
    if study.tells_case:
        say(f"What we conclude, by the corrected method. {study.answer()}")
        if on_source_inputs(study):
            say(f"What the source concluded. {study.case.answer}")
    else:
        say(study.answer())
    results = study.results()
    width = max(len(result.label) for result in results.values())
    basis = f", by the {study.inputs.method} method" if study.tells_case else ""
    say(f"\nResults{basis}", bold=True)
    for result in results.values():
        say(f"  {result.label:<{width}}  {num(result.quantity, result.unit, result.digits)}")
    say("\nDesign checks", bold=True)
    for check in study.checks():
        value, limit = (num(v, check.unit, check.digits) for v in (check.quantity, check.bound))
        line = f"{check.name}: {value} (needs {check.relation} {limit})"
        if check.passed:
            say(f"  pass  {line}")
        else:
            say(f"  FAIL  {line}\n        {check.basis}", fg="red", bold=True)
