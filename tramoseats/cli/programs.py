"""`tramo` and `seats`, with the originals' options."""

import os
import re
from collections.abc import Callable
from itertools import chain, islice
from pathlib import Path
from types import ModuleType

import click

from tramoseats.base.errors import InputError
from tramoseats.base.version import VERSION
from tramoseats.cli.running import Console, jobs_option, scheduler_option
from tramoseats.decks import itr
from tramoseats.decks.deck import read_jobs
from tramoseats.original.blocks import Program, banner, batch_log, version_line
from tramoseats.original.output import RunFiles, SeriesOutput, output_folders
from tramoseats.original.tally import Tally
from tramoseats.parameters.job import Job
from tramoseats.parameters.releases import RELEASES, Release
from tramoseats.system.batch import Failure
from tramoseats.system.files import locate, read_lines

SUMMARIZED_FROM = 25


def find_input(name: str) -> Path:
    for base in (Path(), locate(os.environ.get("SERIES", "SERIES")), locate("SERIES")):
        if (path := locate(name, base)).is_file():
            return path
    raise InputError("no such file here, in $SERIES or in SERIES/; name the deck with -i", name)


def _half(program: Program) -> tuple[Callable[[Job], SeriesOutput], ModuleType]:
    """The program's work on one series, and its summary of a batch. Each imports only its own half."""
    if program == "Tramo":
        from tramoseats.original.tramo import batch_summary as models
        from tramoseats.original.tramo.run import run_tramo

        return run_tramo, models
    from tramoseats.original.seats import batch_summary as decompositions
    from tramoseats.original.seats.run import run_seats

    return run_seats, decompositions


def _count_series(path: Path) -> int:
    return sum(bool(re.fullmatch(r"\s*\d+\s+\d{4}\s+\d+\s+\d+\s*", line)) for line in read_lines(path))


def _failed(program: Program, job: Job, failure: Failure) -> SeriesOutput:
    """Its report says why, in place of the last run's."""
    block = (
        itr.failed_block(job.title, job.iteration, job.settings.release.extended_handover)
        if job.iteration and job.settings["seats"]
        else ""
    )
    return SeriesOutput(
        f"{banner(program)} SERIES TITLE={job.title}\n ERROR: {failure.message}\n", {}, {}, {}, [], block
    )


def _run(
    program: Program,
    path: Path,
    release: Release,
    files: RunFiles,
    console: Console,
    workers: tuple[int | None, str | None],
) -> None:
    (work, summary), read, tally = _half(program), read_jobs(path, release), Tally()
    ahead = list(islice(read, SUMMARIZED_FROM))
    faults, wanted = 0, ahead[0].settings["modelsumm"]
    summarized = len(ahead) == SUMMARIZED_FROM if wanted < 0 else bool(wanted)
    queue = (job._replace(summarized=summarized) for job in chain(ahead, read))
    for job, result in console.results(work, queue, *workers, lambda: _count_series(path)):
        if isinstance(result, Failure):
            console.failure(job.number, job.title, result if job.error else Failure(f"{path}: {result.message}"))
            faults += result.unexpected
            result = _failed(program, job, result)
        else:
            console.success(job.number, job.title, result.warnings)
        files.add(job, result)
        if result.facts:
            tally.add(result.facts)
    if job.iteration:
        log = batch_log(program, str(path), job.number, console.failed - faults, faults)
        files.write("tramo.log" if program == "Tramo" else "Seats.log", log)
    if tally.series:
        files.write(summary.FILE, version_line(program) + summary.text(tally, str(path), job.number, ahead[0]))


def _command(program: Program, default_release: str) -> click.Command:
    @click.command(
        help=f"Run {program.upper()} on a deck: FILE, or `serie`. It is looked for here, in $SERIES and in SERIES/."
    )
    @click.argument("file", required=False)
    @click.option("-i", "deck", metavar="FILE", help="The deck.")
    @click.option("-s", "silent", is_flag=True, help="Print nothing but errors.")
    @click.option("-o", "output", metavar="FOLDER", help="Where reports and tables go. By default, OUTPUT.")
    @click.option("-g", "graph", metavar="FOLDER", help="Where the graphs' arrays go. By default, GRAPH.")
    @click.option("-OF", "single", metavar="NAME", help="One NAME.out and NAME.cmp for all series.")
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
    @click.version_option(VERSION, prog_name=f"{program.lower()} (tramoseats)")
    def command(
        file: str | None,
        deck: str | None,
        silent: bool,
        output: str | None,
        graph: str | None,
        single: str | None,
        release: Release,
        jobs: int | None,
        scheduler: str | None,
        handover: str | None = None,
    ) -> None:
        console, name, whole = Console(program.lower(), silent), deck or file or "serie", False
        with console.catching():
            folders, target = output_folders(output, graph, release), locate(handover) if handover else None
            files = RunFiles(program, release, folders, single, target)
            try:
                if target and target.is_file() and target.resolve() != locate(name).resolve():
                    target.unlink()
                _run(program, find_input(name), release, files, console, (jobs, scheduler))
                whole = True
            finally:
                files.close(whole)
        console.conclude(folders[0])

    if program == "Tramo":
        click.option("-k", "handover", metavar="FILE", default="seats.itr", help="The name of seats.itr.")(command)
    return command


tramo, seats = _command("Tramo", "1997"), _command("Seats", "1997")
tramo_942, seats_942 = _command("Tramo", "942"), _command("Seats", "942")
