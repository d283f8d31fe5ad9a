"""The self-contained HTML report."""

import base64
import io
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import jinja2
from matplotlib.figure import Figure

from tramoseats.adjustment import facts
from tramoseats.adjustment.run import Adjustment
from tramoseats.base.version import VERSION
from tramoseats.report import plots, words
from tramoseats.tramo.assessment.quality import Grade
from tramoseats.tramo.result import Decision

SMALL_PICTURES = (
    (plots.seasonal_by_period, "Seasonal pattern", "Each period over the years."),
    (plots.residual_correlogram, "Residual correlogram", "Most bars should stay in the band."),
    (plots.spectra, "Spectra before and after", "Peaks at whole cycles should be gone."),
)
LATEST_PERIODS = 6


class Page(NamedTuple):
    """One series' part, made in a worker."""

    row: dict[str, float | str]
    orders: str
    removed: str
    revisions: str
    problems: list[str]
    pictures: list[str]
    latest: list[tuple[str, ...]]
    model: list[str]
    outliers: list[tuple[str, str, str, str]]
    checks: list[tuple[str, str]]
    decisions: tuple[Decision, ...]


def _picture(draw: Callable[[Adjustment, Figure], Figure], adjustment: Adjustment, size: tuple[float, float]) -> str:
    draw(adjustment, Figure(size, layout="constrained")).savefig(buffer := io.BytesIO(), format="svg")
    return "data:image/svg+xml;base64," + base64.b64encode(buffer.getvalue()).decode()


def page(adjustment: Adjustment, row: dict[str, float | str]) -> Page:
    return Page(
        row,
        str(adjustment.tramo.model.orders),
        words.removed(adjustment),
        facts.revisions_in_words(row),
        [f"Failed checks: {row['failed_tests']}."] * bool(row["failed_tests"]) + list(adjustment.warnings),
        [
            _picture(plots.overview, adjustment, plots.OVERVIEW_SIZE),
            *(_picture(draw, adjustment, (4, 2.8)) for draw, *_ in SMALL_PICTURES),
        ],
        words.latest(adjustment, LATEST_PERIODS),
        words.model(adjustment),
        words.outliers(adjustment),
        words.checks(adjustment),
        adjustment.tramo.decisions,
    )


def document(pages: list[Page], failures: list[tuple[str, str]]) -> str:
    grades = {grade.words: grade for grade in Grade}
    pages = sorted(pages, key=lambda each: (not each.problems, -grades[str(each.row["fit"])]))
    dates = defaultdict(list)
    for number, each in enumerate(pages, 1):
        for kind, date, effect, _ in each.outliers:
            dates[date].append((number, each.row["title"], f"{kind.lower()}, {effect}"))
    template = jinja2.Template(Path(__file__).with_name("page.html").read_text("utf-8"), autoescape=True)
    text: str = template.render(
        pages=pages,
        failures=failures,
        dates=sorted(sorted(dates.items(), reverse=True), key=lambda entry: -len(entry[1])),
        captions=[picture[1:] for picture in SMALL_PICTURES],
        version=VERSION,
    )
    return text
