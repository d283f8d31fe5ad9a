"""What a program makes of one series."""

from typing import NamedTuple

from tramoseats.original.graph_files import GraphName
from tramoseats.parameters.job import Job
from tramoseats.spec.series import Array

TITLE_COLUMNS = 48  # of a matrix


class Rows(NamedTuple):
    """A series' part of a file that all series share."""

    heading: str
    text: str
    foot: str = ""  # closes the file


class SeriesOutput(NamedTuple):
    """Text only, so that a worker needs no disk."""

    report: str
    shared: dict[str, Rows]
    graphs: dict[GraphName, str]
    columns: dict[str, Array]  # of the .cmp file
    warnings: list[str]
    itr: str = ""
    facts: dict[str, float] | None = None  # for the summary of a long batch
    title: str = ""  # if a hand-over has changed the deck's
    error: str = ""  # why the series failed, after as much of its report as there is


def summary(job: Job, matrices: dict[str, Rows]) -> Rows:
    """One series' rows of these matrices under their headings, without its number and title."""
    series = job.series
    span = "/".join("{1:02}-{0}".format(*series.date(position)) for position in (0, len(series) - 1))
    text = f"   {job.title}\n NZ ={len(series):03}; PERIOD={span}; MQ={series.frequency:2};\n"
    for title, (heading, row, _) in matrices.items():
        cells = row.rpartition('"')[2]
        blanked = cells.rjust(len(row))
        lines = [line[TITLE_COLUMNS:] for line in (heading + blanked).splitlines()] if heading else [cells.strip()]
        text += f"\n{title}\n" + "".join(f" {line}\n" for line in lines)
    return Rows("", text)
