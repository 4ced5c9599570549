"""``hydrolib flows``: what a flow file holds, as a study would read it."""

import re
from pathlib import Path
from typing import Any

import click

from hydrolib.cli.common import out_option, print_json, report, say
from hydrolib.errors import InputError

_MOST_GAPS = 50
#: The reader names an option as inputs.toml spells it; here it is a flag.
_OPTION = re.compile(r'\b([a-z_]+) = "')


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--column", metavar="NAME", help="The column of flows, where there are several.")
@click.option("--unit", metavar="UNIT", help="A rate (m3/s, cfs) or a volume for each step (MCM).")
@click.option("--sheet", metavar="NAME", help="The sheet of a workbook.")
@click.option("--encoding", metavar="NAME", help="The file's code page, such as cp1250.")
@click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark.")
@click.option(
    "--date-order", type=click.Choice(["dmy", "mdy", "ymd"]), help="How to read 01/02/03."
)
@click.option(
    "--water-year",
    type=click.Choice(["start", "end"]),
    help="Whether the file names October to September by the year of its start or its end.",
)
@click.option("--missing", type=float, help="A code for no value, besides -999 and its like.")
@click.option("--fill", type=click.Choice(["linear", "seasonal"]), help="Fill the gaps.")
@click.option("--site", metavar="CODE", help="The station, where the file holds several.")
@click.option("--catchment", metavar="AREA", help="Such as '350 km2', for runoff in mm.")
@out_option("Also draw the hydrograph and the duration curve there, and write the flows as read.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, with flows in m³/s.")
def flows(file: Path, as_json: bool, out: Path | None, **options: Any) -> None:
    """Summarise a daily or monthly flow record, and list its gaps."""
    import numpy as np

    from hydrolib.files.flows import read_flows
    from hydrolib.reservoir import exceeded

    try:
        record = read_flows(file, **options)
    except InputError as error:
        message = _OPTION.sub(lambda m: f'--{m[1].replace("_", "-")} "', str(error))
        raise InputError(message) from None
    known = record.flows[np.isfinite(record.flows.m)]
    q50, q95 = (exceeded(known, share).m for share in (0.5, 0.95))
    summary = {
        "start": str(record.dates[0]),
        "end": str(record.dates[-1]),
        "step": record.step,
        "count": len(record.dates) - record.missing,
        "missing": record.missing,
        "mean": record.mean.m,
        "q50": float(q50),
        "q95": float(q95),
    }
    if out is not None:
        from hydrolib.display.drawings.rivers import save_flows
        from hydrolib.files.output import whole_folder

        with whole_folder(out, sources=[file]) as draft:
            save_flows(record, draft)
        report(f"Open {out / 'flows.png'}")
    if as_json:
        print_json(summary)
    else:
        click.echo(f"{record.name}: {record.column or 'flows'}, read in {record.unit}")
        if record.gauge:
            click.echo(f"Gauge    {record.gauge}")
        click.echo(f"Period   {summary['start']} to {summary['end']}, by {record.step}")
        click.echo(f"Values   {summary['count']:,}")
        click.echo(f"Missing  {record.missing:,}")
        for name in ("mean", "q50", "q95"):
            click.echo(f"{name.capitalize():8} {summary[name]:.6g} m3/s")
    remarks = [*record.notes, *(f"  {gap}" for gap in record.gaps[:_MOST_GAPS])]
    if len(record.gaps) > _MOST_GAPS:
        remarks.append(f"  and {len(record.gaps) - _MOST_GAPS:,} more gaps")
    for remark in remarks:
        say(remark, err=as_json)
