"""`tramoseats adjust`"""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, get_args

import click

from tramoseats.adjustment.facts import revisions_in_words, summary_row
from tramoseats.adjustment.refresh import Policy, refreshed, revisions
from tramoseats.adjustment.run import run_job
from tramoseats.adjustment.saved import SavedModel, saved_model
from tramoseats.base.errors import InputError, needs_extra
from tramoseats.cli.running import Console, debug_option
from tramoseats.cli.sources import Source, SourceJobs, parameters, source_options
from tramoseats.cli.workers import connected, jobs_option, scheduler_option
from tramoseats.decks.writer import deck_text
from tramoseats.original.kinds import DECK, files_read
from tramoseats.parameters.job import Job
from tramoseats.parameters.keywords import only_for_programs
from tramoseats.store.models import add_models, is_models_file, read_models
from tramoseats.system.batch import Failure
from tramoseats.system.files import first_bytes
from tramoseats.system.guard import Guard, Kind, Target
from tramoseats.system.writing import write_whole
from tramoseats.tabular.write import FORMATS, Cell, Record, component_rows, holds_no_data, table_files, write_tables

if TYPE_CHECKING:
    from tramoseats.report.html import Page

FILE = click.Path(dir_okay=False, readable=False, path_type=Path)
DOCTYPE = b"<!doctype html"


def _is_web_page(path: Path) -> bool:
    return path.suffix.lower() in (".html", ".htm") or first_bytes(path, len(DOCTYPE)).lower() == DOCTYPE


RESULTS = Kind("an earlier result", holds_no_data)
WEB_PAGE = Kind("a web page", _is_web_page)
SAVED_MODELS = Kind("a file of saved models", is_models_file)


class Outputs(NamedTuple):
    tables: Path
    report: Path | None
    models: Path | None
    deck: Path | None

    def check(self, source: Path, applied_models: Path | None) -> None:
        """The models that are applied are an input too, though --save-models may add to them."""
        if self.tables.suffix.lower() not in FORMATS:
            raise InputError(f"--output must end in {', '.join(FORMATS)}")
        inputs = files_read(source)
        targets = [Target("--output", path, RESULTS) for path in table_files(self.tables)]
        if self.report:
            targets.append(Target("--report", self.report, WEB_PAGE))
        if self.deck:
            targets.append(Target("--export-deck", self.deck, DECK))
        if applied_models:
            Guard([applied_models]).check(targets)
        if self.models:
            targets.append(Target("--save-models", self.models, SAVED_MODELS))
        Guard(inputs).check(targets)


class Task(NamedTuple):
    job: Job  # as the user gave it
    saved: SavedModel | None


class Done(NamedTuple):
    components: list[list[Cell]]
    summary: Record
    model: SavedModel
    page: "Page | None"
    warnings: tuple[str, ...]


def _adjust(policy: Policy | None, with_page: bool, task: Task) -> Done:
    """`policy` is None unless saved models are applied."""
    job, saved = task
    if job.error:
        raise InputError(job.error)
    if policy and saved:
        job = refreshed(job, saved, policy)
    elif policy:
        job = job._replace(notes=(*job.notes, "It has no saved model, so one is chosen afresh."))
    adjustment = run_job(job)
    summary = summary_row(adjustment)
    if saved:
        summary |= revisions(saved, adjustment)
    page = None
    if with_page:
        from tramoseats.report import html

        page = html.page(adjustment, summary)
    return Done(
        components=component_rows(adjustment),
        summary=summary,
        model=saved_model(task.job, adjustment, saved),
        page=page,
        warnings=adjustment.warnings,
    )


class Batch:
    """Writes the components as they come, and keeps of each series only what the other outputs need."""

    def __init__(self, console: Console, outputs: Outputs) -> None:
        self._console = console
        self._outputs = outputs
        self._summary: list[Record] = []
        self._failures: list[tuple[str, str]] = []  # titles and causes
        self._pages: list[Page] = []
        self._models: list[tuple[Job, SavedModel]] = []

    def write(self, results: Iterable[tuple[Task, Done | Failure]], applied: dict[str, SavedModel]) -> None:
        """If no series succeeds, the earlier outputs stay."""
        outputs = self._outputs
        rows = self._components(results)
        first_row = next(rows, None)
        if first_row is None:
            return
        write_tables(outputs.tables, chain([first_row], rows), self._summary)
        if outputs.models:
            add_models(outputs.models, {job.title: model for job, model in self._models}, if_absent=applied)
        if outputs.report:
            from tramoseats.report import html

            write_whole(outputs.report, html.document(self._pages, self._failures), "utf-8")
        if outputs.deck:
            fixed = [refreshed(job, model, "fixed")._replace(iteration=3) for job, model in self._models]
            write_whole(outputs.deck, deck_text(fixed), "utf-8")

    def _components(self, results: Iterable[tuple[Task, Done | Failure]]) -> Iterator[list[Cell]]:
        for task, result in results:
            if isinstance(result, Failure):
                self._note_failure(task.job, result)
            else:
                self._note_success(task.job, result)
                yield from result.components

    def _note_failure(self, job: Job, failure: Failure) -> None:
        self._console.failure(job.number, job.title, failure)
        self._summary.append({"title": job.title, "error": failure.message})
        self._failures.append((job.title, failure.message))

    def _note_success(self, job: Job, done: Done) -> None:
        self._console.success(job.number, job.title, done.warnings)
        if revised := revisions_in_words(done.summary):
            self._console.say(f"{job.title}: {revised}")
        self._summary.append(done.summary)
        if done.page:
            self._pages.append(done.page)
        if self._outputs.models or self._outputs.deck:
            self._models.append((job, done.model))


@click.command()
@source_options
@click.option("-o", "--output", type=FILE, help="A .csv, .xlsx or .json file. By default, NAME.adjusted.csv.")
@click.option("--report", type=FILE, help="Write an HTML report.")
@click.option("--calendar", metavar="COUNTRY", help="Count its holidays as Sundays, as in IT.")
@click.option("--save-models", type=FILE, help="Add each series' model to this file.")
@click.option("--models", type=FILE, help="Apply stored models, and report the revisions.")
@click.option(
    "--refresh", type=click.Choice(get_args(Policy)), help="What is estimated anew. By default, coefficients."
)
@click.option("--export-deck", type=FILE, help="Write the series and their models as an ITER=3 deck.")
@click.option("-s", "--silent", is_flag=True, help="Print nothing but errors.")
@jobs_option
@scheduler_option
@debug_option
def adjust(
    source: Source,
    output: Path | None,
    report: Path | None,
    calendar: str | None,
    save_models: Path | None,
    models: Path | None,
    refresh: Policy | None,
    export_deck: Path | None,
    silent: bool,
    jobs: int | None,
    scheduler: str | None,
    debug: bool,
) -> None:
    """Seasonally adjust every series of a deck, CSV or Excel FILE."""
    console = Console("tramoseats", silent, debug)
    tables = output or Path(f"{source.file.stem}.adjusted.csv")
    outputs = Outputs(tables=tables, report=report, models=save_models, deck=export_deck)
    with console.catching():
        if refresh and not models:
            raise InputError("--refresh needs --models")
        outputs.check(source.file, models)
        if report:
            with needs_extra("plot"):
                import tramoseats.report.html  # noqa: F401  (now, and not once the work is done)
        applied: dict[str, SavedModel] = {}
        if models:
            applied = read_models(models)
            refresh = refresh or "coefficients"
        given = parameters(source.assignments)
        if calendar:
            given["calendar"] = calendar
        for warning in only_for_programs(given):
            console.say(f"warning: {warning}")

        found = SourceJobs(source, given, console, lambda title: applied[title].parameters if title in applied else {})
        tasks = (Task(job, applied.get(job.title)) for job in found)
        work = partial(_adjust, refresh, report is not None)
        with connected(jobs, scheduler) as workers, workers.results(work, tasks) as results:
            Batch(console, outputs).write(console.progress(results, found.count), applied)
    console.conclude(tables if console.done else None)
