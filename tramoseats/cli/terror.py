"""`tramoseats terror`"""

import click

from tramoseats.cli.running import Console, jobs_option
from tramoseats.cli.sources import Source, SourceJobs, parameters, source_options
from tramoseats.original.blocks import version_line
from tramoseats.original.output import Folder, output_folders
from tramoseats.original.terror import HEADING, LIST, run_terror
from tramoseats.system.batch import Failure
from tramoseats.system.files import write_whole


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
    console, folder = Console("tramoseats", False), output_folders(output, None, source.release)[0]
    with console.catching():
        items, rows = list(SourceJobs(source, parameters(source.assignments), console)), ""
        for job, result in console.results(run_terror, items, jobs, None, lambda: len(items)):
            if isinstance(result, Failure):
                console.failure(job.number, job.title, result)
            else:
                console.success(job.number, job.title, result.warnings)
                rows += result.shared[LIST].text
        click.echo(HEADING + rows if rows else "No last observation is suspect.\n", nl=False)
        write_whole(Folder(folder, "Tramo").noted([LIST])[0], version_line("Tramo") + HEADING + rows)
    console.conclude(folder / LIST)
