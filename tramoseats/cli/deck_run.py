"""One run of `tramo` or `seats` on one deck. It keeps nothing from call to call."""

import os
import re
from collections.abc import Callable, Iterable
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from tramoseats.base.errors import InputError
from tramoseats.cli.running import Console
from tramoseats.cli.workers import Workers
from tramoseats.decks import itr
from tramoseats.decks.deck import read_jobs
from tramoseats.original.blocks import Program, banner, batch_log, version_line
from tramoseats.original.output import SeriesOutput
from tramoseats.original.run_files import Destination, RunFiles
from tramoseats.original.tally import Tally
from tramoseats.parameters.job import Job
from tramoseats.parameters.releases import Release
from tramoseats.system.batch import Failure
from tramoseats.system.files import locate, read_lines

SUMMARIZED_FROM = 25  # series, under MODELSUMM=-1
SECOND_CARD = re.compile(r"\s*\d+\s+\d{4}\s+\d+\s+\d+\s*")


class _Half(NamedTuple):
    """What differs between the programs. Each imports only its own half."""

    work: Callable[[Job], SeriesOutput]
    log_name: str
    summary_name: str
    summary_text: Callable[[Tally, str, int, Job], str]


def find_deck(name: str) -> Path:
    for base in (Path(), locate(os.environ.get("SERIES", "SERIES")), locate("SERIES")):
        path = locate(name, base)
        if path.is_file():
            path.open("rb").close()  # a run on a deck that will not open has not started
            return path
    raise InputError("no such file here, in $SERIES or in SERIES/; name the deck with -i", name)


def run_deck(
    program: Program, name: str, release: Release, destination: Destination, console: Console, workers: Workers
) -> None:
    """A series that fails, or a file that cannot be replaced, is told to `console`. What stops the run is raised."""
    deck = find_deck(name)
    files = RunFiles(program, release, deck, destination)
    try:
        with files:
            _run_series(program, deck, release, files, console, workers)
    finally:
        for refusal in files.refusals:
            console.error(str(refusal))


def _run_series(
    program: Program, deck: Path, release: Release, files: RunFiles, console: Console, workers: Workers
) -> None:
    unread = read_jobs(deck, release)
    ahead = list(islice(unread, SUMMARIZED_FROM))
    first = ahead[0]
    is_long = len(ahead) == SUMMARIZED_FROM
    summarized = first.settings.modelsumm > 0 or (first.settings.modelsumm < 0 and is_long)
    jobs = (job._replace(summarized=summarized) for job in chain(ahead, unread))
    half = _tramo() if program == "Tramo" else _seats(read_jobs(deck, release) if is_long else ahead, console)

    tally = Tally()
    count = untreated = faults = 0
    with workers.results(half.work, jobs) as results:
        for job, result in console.progress(results, lambda: _count_series(deck)):
            count += 1
            if isinstance(result, Failure):
                if result.unexpected:
                    faults += 1
                else:
                    untreated += 1
                _fail(program, deck, job, result, files, console)
                continue
            if result.error:
                untreated += 1
                _fail(program, deck, job, Failure(result.error), files, console, result.report)
                continue
            console.success(job.number, job.title, result.warnings)
            files.add(job, result)
            if result.facts:
                tally.add(result.facts)

    if first.iteration:
        files.write_fixed(half.log_name, batch_log(program, str(deck), count, untreated, faults))
    if tally.series:
        files.write_fixed(half.summary_name, version_line(program) + half.summary_text(tally, str(deck), count, first))


def _tramo() -> _Half:
    from tramoseats.original.tramo import batch_summary
    from tramoseats.original.tramo.run import run_tramo

    return _Half(work=run_tramo, log_name="tramo.log", summary_name=batch_summary.FILE, summary_text=batch_summary.text)


def _seats(jobs: Iterable[Job], console: Console) -> _Half:
    from tramoseats.original.after_tramo import NOTICE, is_for_tramo, run_seats_after_tramo
    from tramoseats.original.seats import batch_summary
    from tramoseats.original.seats.run import run_seats

    work = run_seats
    if is_for_tramo(jobs):
        console.say(NOTICE)
        work = run_seats_after_tramo
    return _Half(work=work, log_name="Seats.log", summary_name=batch_summary.FILE, summary_text=batch_summary.text)


def _fail(
    program: Program, deck: Path, job: Job, failure: Failure, files: RunFiles, console: Console, report: str = ""
) -> None:
    """The series' report says why, in place of the last run's, and a batch's hand-over keeps its place."""
    names_the_deck = bool(job.error)
    shown = failure if names_the_deck else failure._replace(message=f"{deck}: {failure.message}")
    console.failure(job.number, job.title, shown)
    block = ""
    if job.iteration and job.settings.seats:
        block = itr.failed_block(job.title, job.iteration, job.settings.release.extended_handover)
    opening = f"{report}\n" if report else f"{banner(program)} SERIES TITLE={job.title}\n"
    files.add_failure(job, f"{opening} ERROR: {failure.message}\n", block)


def _count_series(deck: Path) -> int:
    """Roughly and quickly, for a progress bar."""
    return sum(1 for line in read_lines(deck) if SECOND_CARD.fullmatch(line))
