"""The self-contained HTML report."""

import base64
import io
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import jinja2
from matplotlib.figure import Figure

from tramoseats.adjustment import Adjustment
from tramoseats.report import facts, plots
from tramoseats.tramo.assessment import Assessment
from tramoseats.tramo.quality import GRADES, grades
from tramoseats.tramo.result import Decision

KINDS = {
    "AO": "Single value",
    "TC": "Transitory change",
    "LS": "Level shift",
    "IO": "Innovation",
    "SO": "Seasonal shift",
}
SMALL_PICTURES = (
    (plots.seasonal_by_period, "Seasonal pattern", "Each period over the years, and its average."),
    (plots.residual_correlogram, "Residual correlogram", "Most bars should stay within the band."),
    (plots.spectra, "Spectra before and after", "The peaks at whole cycles should be gone."),
)


class Page(NamedTuple):
    """One series' part, made in a worker."""

    title: str
    row: dict[str, float | str]
    problems: list[str]
    pictures: list[str]
    outliers: list[facts.Outlier]
    checks: list[tuple[str, str]]
    decisions: tuple[Decision, ...]


def _picture(draw: Callable[[Adjustment, Figure], Figure], adjustment: Adjustment, size: tuple[float, float]) -> str:
    draw(adjustment, Figure(size, layout="constrained")).savefig(buffer := io.BytesIO(), format="svg")
    return "data:image/svg+xml;base64," + base64.b64encode(buffer.getvalue()).decode()


def page(adjustment: Adjustment, row: dict[str, float | str]) -> Page:
    problems = [f"Failed checks: {row['failed_tests']}."] * bool(row["failed_tests"]) + list(adjustment.warnings)
    pictures = [
        _picture(plots.overview, adjustment, plots.OVERVIEW_SIZE),
        *(_picture(draw, adjustment, (4, 2.8)) for draw, *_ in SMALL_PICTURES),
    ]
    checks = [(name, GRADES[grade].lower()) for name, grade in grades(Assessment(adjustment.tramo)).items()]
    return Page(
        adjustment.title, row, problems, pictures, facts.outliers(adjustment), checks, adjustment.tramo.decisions
    )


def document(pages: list[Page], failures: list[tuple[str, str]]) -> str:
    dates = defaultdict(list)
    for each in pages:
        for outlier in each.outliers:
            dates[outlier.date].append(f"{each.title} ({outlier.kind})")
    template = jinja2.Template(Path(__file__).with_name("page.html").read_text("utf-8"), autoescape=True)
    text: str = template.render(
        pages=sorted(pages, key=lambda each: -len(each.problems)),
        failures=failures,
        dates=sorted(dates.items()),
        kinds=KINDS,
        captions=[picture[1:] for picture in SMALL_PICTURES],
    )
    return text
