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


class _Outcomes:
    """Takes each series' result to the console and the files, and counts them for the log and the summary."""

    def __init__(self, program: Program, deck: Path, files: RunFiles, console: Console) -> None:
        self._program = program
        self._deck = deck
        self._files = files
        self._console = console
        self.tally = Tally()
        self.series = 0
        self.untreated = 0
        self.faults = 0  # failures that are not the input's

    def add(self, job: Job, result: SeriesOutput | Failure) -> None:
        self.series += 1
        if isinstance(result, Failure):
            self._fail(job, result, partial_report="")
        elif result.error:
            self._fail(job, Failure(result.error), result.report)
        else:
            self._console.success(job.number, job.title, result.warnings)
            self._files.add(job, result)
            if result.facts:
                self.tally.add(result.facts)

    def _fail(self, job: Job, failure: Failure, partial_report: str) -> None:
        """The series' report says why, in place of the last run's, and a batch's hand-over keeps its place."""
        if failure.unexpected:
            self.faults += 1
        else:
            self.untreated += 1
        names_the_deck = bool(job.error)
        shown = failure if names_the_deck else failure._replace(message=f"{self._deck}: {failure.message}")
        self._console.failure(job.number, job.title, shown)
        block = ""
        if job.iteration and job.settings.seats:
            block = itr.failed_block(job.title, job.iteration, job.settings.release.extended_handover)
        opening = partial_report or f"{banner(self._program)} SERIES TITLE={job.title}"
        self._files.add_failure(job, f"{opening}\n ERROR: {failure.message}\n", block)


def _run_series(
    program: Program, deck: Path, release: Release, files: RunFiles, console: Console, workers: Workers
) -> None:
    unread = read_jobs(deck, release)
    ahead = list(islice(unread, SUMMARIZED_FROM))
    first = ahead[0]
    is_long = len(ahead) == SUMMARIZED_FROM
    summarized = first.settings.modelsumm > 0 or (first.settings.modelsumm < 0 and is_long)
    jobs = (job._replace(summarized=summarized) for job in chain(ahead, unread))
    all_jobs = read_jobs(deck, release) if is_long else ahead  # a long deck is read again, and not kept in memory
    half = _tramo() if program == "Tramo" else _seats(all_jobs, console)

    outcomes = _Outcomes(program, deck, files, console)
    with workers.results(half.work, jobs) as results:
        for job, result in console.progress(results, lambda: _count_series(deck)):
            outcomes.add(job, result)

    if first.iteration:
        log = batch_log(program, str(deck), outcomes.series, outcomes.untreated, outcomes.faults)
        files.write_fixed(half.log_name, log)
    if outcomes.tally.series:
        text = half.summary_text(outcomes.tally, str(deck), outcomes.series, first)
        files.write_fixed(half.summary_name, version_line(program) + text)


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


def _count_series(deck: Path) -> int:
    """Roughly and quickly, for a progress bar."""
    return sum(1 for line in read_lines(deck) if SECOND_CARD.fullmatch(line))
