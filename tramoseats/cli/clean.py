"""`tramoseats clean`"""

from pathlib import Path

import click

from tramoseats.cli.running import Console
from tramoseats.original.output import is_report, listed_files, output_folders, remove_listed
from tramoseats.parameters.releases import RELEASE_942


@click.command()
@click.option("-o", "output", metavar="FOLDER", help="By default, OUTPUT.")
@click.option("-g", "graph", metavar="FOLDER", help="By default, GRAPH.")
@click.option("--dry-run", is_flag=True, help="Only list the files.")
def clean(output: str | None, graph: str | None, dry_run: bool) -> None:
    """Remove the files that tramo and seats wrote, and no others."""
    with Console("tramoseats", False).catching():
        folders, programs = output_folders(output, graph, RELEASE_942), ("Tramo", "Seats")
        found: list[Path] = [
            path for path in sorted(folders[0].glob("*.out")) if any(is_report(path, each) for each in programs)
        ]
        found += [
            path for folder in folders for each in programs for path in listed_files(folder, each) if path.exists()
        ]
        if dry_run:
            click.echo("\n".join(map(str, found)))
            return
        for path in found:
            path.unlink(missing_ok=True)
        for folder in folders:
            for program in programs:
                remove_listed(folder, program)
        click.echo(f"Removed {len(found)} files.")
