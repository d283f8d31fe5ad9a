"""`tramoseats terror`"""

import click

from tramoseats.batch import Failure
from tramoseats.cli.running import Console, jobs_option
from tramoseats.cli.sources import Source, parameters, source_jobs, source_options
from tramoseats.legacy.output import RunFiles, output_folders
from tramoseats.legacy.terror import run_terror


@click.command()
@source_options
@click.option("-o", "--output", metavar="FOLDER", help="Where list.out goes. By default, OUTPUT.")
@jobs_option
def terror(
    source: Source,
    output: str | None,
    jobs: int | None,
) -> None:
    """List the series in FILE whose last observation is far from its forecast. Set SENS, or K1 and K2."""
    console, folder, whole = Console("tramoseats", False), output_folders(output, None, source.release)[0], False
    with console.catching():
        items = list(source_jobs(source, parameters(source.assignments)))
        files = RunFiles("Tramo", source.release, (folder, folder), None, None)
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
