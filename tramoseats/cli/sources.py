"""The series of a deck or a table, with the options that every command which reads one shares."""

from collections.abc import Callable, Iterator
from functools import wraps
from pathlib import Path
from typing import Any, NamedTuple

import click

from tramoseats.base.errors import InputError
from tramoseats.decks.cards import OPENING
from tramoseats.decks.deck import read_jobs, read_series
from tramoseats.decks.namelist import parse_assignments
from tramoseats.parameters.job import Job, failed_job, in_units, used_span
from tramoseats.parameters.keywords import both_programs
from tramoseats.parameters.releases import RELEASES, Release
from tramoseats.spec.series import Series
from tramoseats.system.files import read_lines
from tramoseats.tabular.cells import EXCEL
from tramoseats.tabular.read import TableOptions, read_table


class Source(NamedTuple):
    file: Path
    assignments: tuple[str, ...]
    release: Release
    table: TableOptions


def source_options(receiver: Callable[..., None]) -> Callable[..., None]:
    """Adds the options, and hands them over as one `Source`."""

    @wraps(receiver)
    def bundled(file: Path, assignments: tuple[str, ...], release: Release, **options: Any) -> None:
        table = TableOptions(*map(options.pop, TableOptions._fields))
        receiver(Source(file, assignments, release, table), **options)

    command: Callable[..., None] = bundled
    for option in (
        click.option("--encoding", help="Of a CSV file that is in neither Unicode nor a Western code page."),
        click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark, if the table leaves it open."),
        click.option(
            "--day-first/--month-first", default=None, help="The order in 01/02/2020, if the table leaves it open."
        ),
        click.option("--sheet", help="Of a workbook. By default, the first that has dates."),
        click.option(
            "--release",
            type=click.Choice(list(RELEASES)),
            callback=lambda _context, _option, name: RELEASES[name],
            default="942",
            envvar="TRAMOSEATS_RELEASE",
            help="Whose defaults apply.",
        ),
        click.option(
            "--set", "assignments", multiple=True, metavar="NAME=VALUE", help="A namelist parameter. May be repeated."
        ),
        click.argument("file", type=click.Path(path_type=Path)),
    ):
        command = option(command)
    return command


def parameters(assignments: tuple[str, ...]) -> dict[str, Any]:
    try:
        return parse_assignments(" ".join(assignments))
    except ValueError as error:
        raise InputError(f"{' '.join(assignments)!r} cannot be read as NAME=VALUE pairs: {error}") from None


def source_jobs(
    source: Source, given: dict[str, Any], defaults: Callable[[str], dict[str, Any]] = lambda _: {}
) -> Iterator[Job]:
    """`given` wins over a deck's parameters, and those over the `defaults` for a title."""
    file, _, release, table = source
    both_programs(given, release)
    spreadsheet = file.suffix.lower() in EXCEL
    if not spreadsheet and any(OPENING.match(line) for line in read_lines(file)):
        seen = set()
        for job in read_jobs(file, release, given):
            if job.handover:
                raise InputError("is a seats.itr, which only `seats` reads; give TRAMO's deck", str(file))
            title = f"{job.title} ({job.number})" if job.title in seen else job.title
            seen.add(title)
            yield job._replace(title=title, settings=both_programs(defaults(title) | job.settings.given, release))
        return
    if given.get("ireg"):
        raise InputError("IREG needs $REG lists, which only a deck has; `tramoseats input` starts one")
    found = None if spreadsheet else read_series(file)
    for number, (title, series) in enumerate((found or read_table(file, table)).items(), 1):
        settings = both_programs(defaults(title) | given, release)
        if isinstance(series, Series) and settings["mq"] not in (None, series.frequency):
            series = InputError(f"MQ={settings['mq']}, but its dates give {series.frequency} a year; leave MQ out")
        if isinstance(series, InputError):
            yield failed_job(number, title, settings, series)
        else:
            yield in_units(Job(number, title, used_span(series, settings), settings))
