"""The self-contained HTML report."""

import base64
import io
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import jinja2
from matplotlib.figure import Figure

from tramoseats.adjustment.review import Review
from tramoseats.adjustment.run import Adjustment
from tramoseats.adjustment.summary import revisions_in_words
from tramoseats.base.version import VERSION
from tramoseats.report import plots, words
from tramoseats.tramo.assessment.quality import Grade
from tramoseats.tramo.result import Decision

SMALL_PICTURES = (
    (plots.seasonal_by_period, "Seasonal pattern", "Each period over the years."),
    (plots.residual_correlogram, "Residual correlogram", "Most bars should stay in the band."),
    (plots.spectra, "Spectra before and after", "Peaks at whole cycles should be gone."),
)
SMALL_SIZE = (4, 2.8)  # inches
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


def page(review: Review) -> Page:
    adjustment, row = review.adjustment, review.row
    problems = list(review.warnings)
    if row["failed_tests"]:
        problems.insert(0, f"Failed checks: {row['failed_tests']}.")
    small_pictures = [_picture(draw, adjustment, SMALL_SIZE) for draw, _, _ in SMALL_PICTURES]
    return Page(
        row=row,
        orders=str(adjustment.tramo.model.orders),
        removed=words.removed(adjustment),
        revisions=revisions_in_words(row),
        problems=problems,
        pictures=[_picture(plots.overview, adjustment, plots.OVERVIEW_SIZE), *small_pictures],
        latest=words.latest(adjustment, LATEST_PERIODS),
        model=words.model(adjustment),
        outliers=words.outliers(adjustment),
        checks=words.checks(adjustment),
        decisions=adjustment.tramo.decisions,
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
        captions=[(title, caption) for _, title, caption in SMALL_PICTURES],
        version=VERSION,
    )
    return text
