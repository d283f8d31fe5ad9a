"""`tramoseats input`"""

from pathlib import Path
from typing import Any

import click

from tramoseats.base.errors import InputError
from tramoseats.cli.running import Console
from tramoseats.cli.sources import Source, SourceJobs, parameters, source_options
from tramoseats.decks.writer import deck_text
from tramoseats.parameters.releases import Release
from tramoseats.parameters.settings import Settings
from tramoseats.parameters.table import IdleGroup
from tramoseats.system.files import write_whole
from tramoseats.tramo.feasibility import check_series


def _asked(release: Release) -> dict[str, Any]:
    given: dict[str, Any] = {}
    click.echo("Type NAME=VALUE; h lists the parameters, l those set, q quits, and end writes the deck.")
    while (answer := click.prompt(">", "end", show_default=False).strip()) != "end":
        if answer == "q":
            raise click.Abort
        if answer == "h":
            click.echo(
                "\n".join(
                    f"{each.name:10}{each.default_in(release)!s:8}{each.help}"
                    for each in Settings.parameters.values()
                    if each.name not in IdleGroup.parameters
                )
            )
        elif answer == "l":
            click.echo(" ".join(f"{name}={value}" for name, value in given.items()))
        else:
            try:
                given = Settings(given | parameters((answer,)), release).given
            except InputError as error:
                click.echo(str(error))
    return given


@click.command("input")
@source_options
@click.option("-o", "--output", type=click.Path(path_type=Path), default="serie", show_default=True, help="The deck.")
def build_deck(
    source: Source,
    output: Path,
) -> None:
    """Build a checked deck from the series in FILE. Without --set, the parameters are asked for."""
    console = Console("tramoseats", False)
    with console.catching():
        given = parameters(source.assignments) if source.assignments else _asked(source.release)
        jobs = list(SourceJobs(source, given, console))
        for job in jobs:
            if job.error:
                raise InputError(job.error)
            check_series(job.series)
            job.tramo_spec()
        write_whole(output, deck_text(jobs), "utf-8")
        click.echo(
            f"Wrote {len(jobs)} series to {output}. Run it with: tramo --release {source.release.name} -i {output}"
        )
