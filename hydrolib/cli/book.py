"""``hydrolib book``."""

from pathlib import Path

import click

from hydrolib.cli.common import out_option, report


@click.command()
@click.argument("pages", metavar="[PAGE]...", nargs=-1)
@out_option("The folder to write. [default: _build/html, or _build/pages with a PAGE]")
@click.option("--no-solutions", is_flag=True, help="Build the student edition.")
@click.option("--pdf", is_flag=True, help="Also write book.pdf there. Needs a Chromium browser.")
@click.option("--draft", is_flag=True, help="Remark on a step that you have changed, and go on.")
def book(
    pages: tuple[str, ...], out: Path | None, no_solutions: bool, pdf: bool, draft: bool
) -> None:
    """Execute every chapter and build the whole book, or only the pages named.

    \b
    hydrolib book laxapana/penstock
    """
    from hydrolib.publish import chapters
    from hydrolib.publish.editions import build_book

    only = [chapters.named(page) for page in pages]
    out = out or Path("_build", "pages" if only else "html")
    build_book(out, report, only=only, solutions=not no_solutions, pdf=pdf, draft=draft)
    for page in only or ["index"]:
        click.echo(f"Open {out / f'{page}.html'}")
