"""`tramoseats adjust`"""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, get_args

import click

from tramoseats.adjustment import run_both
from tramoseats.batch import Failure
from tramoseats.cli.running import Console, jobs_option, scheduler_option
from tramoseats.cli.sources import Source, parameters, source_jobs, source_options
from tramoseats.errors import InputError, needs_extra
from tramoseats.files import write_whole
from tramoseats.legacy.deck import Job
from tramoseats.legacy.deck_writer import deck_text
from tramoseats.legacy.keywords import only_for_programs
from tramoseats.legacy.specification import seats_spec
from tramoseats.report.facts import summary_row
from tramoseats.spec.both import Spec
from tramoseats.store.models import SavedModel, read_models, saved_model, write_models
from tramoseats.store.refresh import Policy, refreshed, revisions
from tramoseats.tabular.write import FORMATS, Record, component_records, write_tables

if TYPE_CHECKING:
    from tramoseats.report.html import Page

FILE = click.Path(dir_okay=False, path_type=Path)


class Done(NamedTuple):
    components: list[Record]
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
    spec = Spec(
        job.tramo_spec(every_column=True), seats_spec(job.settings, job.series.frequency), job.settings["seats"] == 1
    )
    adjustment = run_both(job.title, job.series, spec, tuple(notes))
    summary = summary_row(adjustment) | (revisions(saved, adjustment) if saved else {})
    model = saved_model(given, adjustment)
    if saved:
        # An outlier that a refresh imposed is still one that a later search may remove.
        detected = {each[:3] for each in saved.outliers if each.detected}
        model = model._replace(
            outliers=[each._replace(detected=each.detected or each[:3] in detected) for each in model.outliers]
        )
    page = None
    if with_page:
        from tramoseats.report import html

        page = html.page(adjustment)
    return Done(component_records(adjustment), summary, model, page, adjustment.warnings)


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
        if output.suffix.lower() not in FORMATS or (refresh and not models):
            raise InputError(
                "--refresh needs --models" if refresh and not models else f"--output must end in {', '.join(FORMATS)}"
            )
        if any(path and path.resolve() == source.file.resolve() for path in (output, report, save_models, export_deck)):
            raise InputError("an output would replace the input; give it another name", str(source.file))
        if report:
            with needs_extra("plot"):
                from tramoseats.report import html
        stored = read_models(models) if models else {}
        given = parameters(source.assignments) | ({"calendar": calendar} if calendar else {})
        for warning in only_for_programs(given):
            console.say(f"warning: {warning}")
        found = source_jobs(source, given, lambda title: stored[title].parameters if title in stored else {})
        items = [(job, stored.get(job.title)) for job in found]
        work = partial(_adjust, (refresh or "coefficients") if models else None, report is not None)
        done: list[tuple[Job, Done]] = []
        summary: list[Record] = []
        for (job, _), result in console.results(work, items, jobs, scheduler, lambda: len(items)):
            if isinstance(result, Failure):
                console.failure(job.number, job.title, result)
                summary.append({"title": job.title, "error": result.message})
            else:
                console.success(job.number, job.title, result.warnings)
                if "revision_largest" in (row := result.summary):
                    largest = f"{row['revision_largest']:+.3f}% in {row['revision_largest_date']}"
                    console.say(f"{job.title}: revised by {row['revision_mean_abs']:.3f}% on average, and by {largest}")
                summary.append(result.summary)
                done.append((job, result))
        write_tables(output, [record for _, each in done for record in each.components], summary)
        if report:
            failures = [(str(row["title"]), str(row["error"])) for row in summary if "error" in row]
            write_whole(report, html.document([each.page for _, each in done if each.page], failures), "utf-8")
        if save_models:
            write_models(save_models, stored | {job.title: each.model for job, each in done})
        if export_deck:
            write_whole(
                export_deck,
                deck_text([refreshed(job, each.model, "fixed")._replace(iteration=3) for job, each in done]),
                "utf-8",
            )
    console.conclude(output)
