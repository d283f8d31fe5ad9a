"""`tramoseats adjust`"""

from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, get_args

import click

from tramoseats.adjustment.facts import revisions_in_words, summary_row
from tramoseats.adjustment.refresh import Policy, refreshed, revisions
from tramoseats.adjustment.run import run_both
from tramoseats.adjustment.saved import SavedModel, saved_model
from tramoseats.base.errors import InputError, needs_extra
from tramoseats.cli.running import Console, jobs_option, scheduler_option
from tramoseats.cli.sources import Source, SourceJobs, parameters, source_options
from tramoseats.decks.writer import deck_text
from tramoseats.parameters.job import Job
from tramoseats.parameters.keywords import only_for_programs
from tramoseats.parameters.specification import followed_by_seats
from tramoseats.store.models import read_models, write_models
from tramoseats.system.batch import Failure
from tramoseats.system.files import write_whole
from tramoseats.tabular.write import FORMATS, Cell, Record, component_rows, summary_path, write_tables

if TYPE_CHECKING:
    from tramoseats.report.html import Page

FILE = click.Path(dir_okay=False, path_type=Path)


class Done(NamedTuple):
    components: list[list[Cell]]
    summary: Record
    model: SavedModel
    page: "Page | None"
    warnings: tuple[str, ...]


def _adjust(policy: Policy | None, with_page: bool, item: tuple[Job, SavedModel | None]) -> Done:
    given, saved = item
    if given.error:
        raise InputError(given.error)
    job = refreshed(given, saved, policy) if saved and policy else given
    notes = job.settings.warnings() + ["It has no saved model, so one is chosen afresh."] * bool(policy and not saved)
    spec = followed_by_seats(job.tramo_spec(every_column=True), job.settings, job.series.frequency)
    adjustment = run_both(job.title, job.series, spec, tuple(notes))
    summary, page = summary_row(adjustment) | (revisions(saved, adjustment) if saved else {}), None
    if with_page:
        from tramoseats.report import html

        page = html.page(adjustment, summary)
    return Done(component_rows(adjustment), summary, saved_model(given, adjustment, saved), page, adjustment.warnings)


class Collected:
    """What is left of a batch once its components are written. Models and jobs are kept only if they are wanted."""

    def __init__(self, console: Console, keeps_models: bool) -> None:
        self._console, self._keeps_models = console, keeps_models
        self.summary: list[Record] = []
        self.pages: list[Page] = []
        self.models: list[tuple[Job, SavedModel]] = []

    @property
    def failures(self) -> list[tuple[str, str]]:
        return [(str(row["title"]), str(row["error"])) for row in self.summary if "error" in row]

    def components(self, results: Iterable[tuple[tuple[Job, object], Done | Failure]]) -> Iterator[list[Cell]]:
        for (job, _), result in results:
            if isinstance(result, Failure):
                self._console.failure(job.number, job.title, result)
                self.summary.append({"title": job.title, "error": result.message})
                continue
            self._console.success(job.number, job.title, result.warnings)
            if revised := revisions_in_words(result.summary):
                self._console.say(f"{job.title}: {revised}")
            self.summary.append(result.summary)
            self.pages += [result.page] if result.page else []
            self.models += [(job, result.model)] * self._keeps_models
            yield from result.components


def _check_outputs(source: Path | None, output: Path, *others: Path | None) -> None:
    if output.suffix.lower() not in FORMATS:
        raise InputError(f"--output must end in {', '.join(FORMATS)}")
    taken = {source.resolve()} if source else set()
    for path in filter(None, (*{output, summary_path(output)}, *others)):
        if path.resolve() in taken:
            raise InputError("an output would replace an input or another output; give it another name", str(path))
        taken.add(path.resolve())


@click.command()
@source_options
@click.option("-o", "--output", type=FILE, help="A .csv, .xlsx or .json file. By default, NAME.adjusted.csv.")
@click.option("--report", type=FILE, help="Write an HTML report.")
@click.option("--calendar", metavar="COUNTRY", help="Count its holidays as Sundays, as in IT.")
@click.option("--save-models", type=FILE, help="Store each series' model.")
@click.option("--models", type=FILE, help="Apply stored models, and report the revisions.")
@click.option(
    "--refresh", type=click.Choice(get_args(Policy)), help="What is estimated anew. By default, coefficients."
)
@click.option("--export-deck", type=FILE, help="Write the series and their models as an ITER=3 deck.")
@click.option("-s", "--silent", is_flag=True, help="Print nothing but errors.")
@jobs_option
@scheduler_option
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
) -> None:
    """Seasonally adjust every series of a deck, CSV or Excel FILE."""
    console, output = Console("tramoseats", silent), output or Path(f"{source.file.stem}.adjusted.csv")
    with console.catching():
        if refresh and not models:
            raise InputError("--refresh needs --models")
        _check_outputs(source.file, output, report, save_models, export_deck)
        _check_outputs(models, output, report, export_deck)
        if report:
            with needs_extra("plot"):
                from tramoseats.report import html
        stored = read_models(models) if models else {}
        given = parameters(source.assignments) | ({"calendar": calendar} if calendar else {})
        for warning in only_for_programs(given):
            console.say(f"warning: {warning}")
        found = SourceJobs(source, given, console, lambda title: stored[title].parameters if title in stored else {})
        items = ((job, stored.get(job.title)) for job in found)
        work = partial(_adjust, (refresh or "coefficients") if models else None, report is not None)
        results = console.results(work, items, jobs, scheduler, found.count)
        batch = Collected(console, bool(save_models or export_deck))
        write_tables(output, batch.components(results), batch.summary)
        if report:
            write_whole(report, html.document(batch.pages, batch.failures), "utf-8")
        if save_models:
            write_models(save_models, stored | {job.title: model for job, model in batch.models})
        if export_deck:
            fixed = [refreshed(job, model, "fixed")._replace(iteration=3) for job, model in batch.models]
            write_whole(export_deck, deck_text(fixed), "utf-8")
    console.conclude(output)
