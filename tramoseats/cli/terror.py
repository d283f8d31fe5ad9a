"""`tramoseats terror`"""

from pathlib import Path

import click

from tramoseats.batch import Failure
from tramoseats.cli.running import Console, jobs_option
from tramoseats.cli.sources import parameters, source_jobs, source_options
from tramoseats.legacy.output import RunFiles, output_folders
from tramoseats.legacy.parameters import Release
from tramoseats.legacy.terror import run_terror
from tramoseats.tabular.read import TableOptions


@click.command()
@source_options
@click.option("-o", "--output", metavar="FOLDER", help="Where list.out goes. By default, OUTPUT.")
@jobs_option
def terror(
    file: Path,
    assignments: tuple[str, ...],
    release: Release,
    sheet: str | None,
    day_first: bool | None,
    decimal: str | None,
    output: str | None,
    jobs: int | None,
) -> None:
    """List the series in FILE whose last observation is far from its forecast. Set SENS, or K1 and K2."""
    console, folder, whole = Console("tramoseats", False), output_folders(output, None, release)[0], False
    with console.catching():
        items = list(
            source_jobs(file, parameters(assignments), release, TableOptions(sheet, day_first, decimal), lambda _: {})
        )
        files = RunFiles("Tramo", release, (folder, folder), None, None)
        try:
            for job, result in console.results(run_terror, items, jobs, None, lambda: len(items)):
                if isinstance(result, Failure):
                    console.failure(job.number, job.title, result)
                else:
                    console.success(job.number, job.title, result.warnings)
                    click.echo(result.shared["list.out"].text, nl=False)
                    files.add(job, result)
            whole = True
        finally:
            files.close(whole)
    console.conclude(folder / "list.out")
