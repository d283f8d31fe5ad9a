"""`tramo` and `seats`, with the originals' options."""

from pathlib import Path

import click

from tramoseats.cli.deck_run import run_decks
from tramoseats.cli.running import Console, debug_option, version_option
from tramoseats.cli.workers import connected, jobs_option, scheduler_option
from tramoseats.original.blocks import Program
from tramoseats.original.names import output_folders
from tramoseats.original.run_files import Destination
from tramoseats.parameters.releases import RELEASES, Release
from tramoseats.system.files import locate


def _command(program: Program, default_release: str) -> click.Command:
    @click.command(
        help=f"Run {program.upper()} on each deck in FILES, or on `serie`. They are looked for here, in $SERIES and in"
        " SERIES/, and may have wildcards."
    )
    @click.argument("file", metavar="[FILES]...", nargs=-1)
    @click.option("-i", "decks", metavar="FILE", multiple=True, help="A deck.")
    @click.option("-s", "silent", is_flag=True, help="Print nothing but errors.")
    @click.option("-o", "output", metavar="FOLDER", help="Where reports and tables go. By default, OUTPUT.")
    @click.option("-g", "graph", metavar="FOLDER", help="Where the graphs' arrays go. By default, GRAPH.")
    @click.option("-OF", "one_name", metavar="NAME", help="One NAME.out and NAME.cmp for all series.")
    @click.option(
        "--release",
        type=click.Choice(list(RELEASES)),
        callback=lambda _context, _option, name: RELEASES[name],
        default=default_release,
        envvar="TRAMOSEATS_RELEASE",
        show_default=True,
        help="Whose defaults apply.",
    )
    @jobs_option
    @scheduler_option
    @debug_option
    @version_option(f"{program.lower()} (tramoseats)")
    def command(
        file: tuple[str, ...],
        decks: tuple[str, ...],
        silent: bool,
        output: str | None,
        graph: str | None,
        one_name: str | None,
        release: Release,
        jobs: int | None,
        scheduler: str | None,
        debug: bool,
        handover: str | None = None,
    ) -> None:
        console = Console(program.lower(), silent, debug)
        with console.catching(), connected(jobs, scheduler) as workers:
            destination = Destination(
                folders=output_folders(output, graph, release),
                one_name=Path(one_name.replace("\\", "/")).name if one_name else None,
                handover=locate(handover) if handover else None,
            )
            run_decks(program, [*decks, *file] or ["serie"], release, destination, console, workers)
        console.conclude(destination.folders.output)

    if program == "Tramo":
        click.option("-k", "handover", metavar="FILE", default="seats.itr", help="The name of seats.itr.")(command)
    return command


tramo = _command("Tramo", "1997")
seats = _command("Seats", "1997")
tramo_942 = _command("Tramo", "942")
seats_942 = _command("Seats", "942")
