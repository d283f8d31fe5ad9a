"""A comparison in words, and as the rows of a table."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from tramoseats.original.comparison.differences import Finding, Kind, Omission
from tramoseats.original.comparison.runs import SeriesComparison, Verdict

SHOWN_OF_A_KIND = 3  # differences of one series
NAMED_SERIES = 3  # for one omission
HEADS = ("title", "number", "verdict", "kind", "name", "date", "old", "new", "difference", "status")


def _name(series: SeriesComparison) -> str:
    if series.number is None:
        return series.title
    return f"{series.title} (series {series.number})"


def _value(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value:.9g}"


def _finding(finding: Finding) -> str:
    subject = f"{finding.name} {finding.date}".rstrip()
    size = "" if finding.size is None else f" ({finding.size:.1e})"
    return f"  {finding.kind.value:12} {subject}: {_value(finding.old)} -> {_value(finding.new)}{size}"


def _series(series: SeriesComparison) -> Iterator[str]:
    yield f"{_name(series)}: {series.verdict.value}"
    for kind in Kind:
        differences = [finding for finding in series.differences if finding.kind is kind]
        if kind is Kind.MODEL:
            shown = differences
        else:
            shown = differences[:SHOWN_OF_A_KIND]
        yield from map(_finding, shown)
        if len(shown) < len(differences):
            yield f"  {kind.value:12} and {len(differences) - len(shown)} more"
    yield from (f"  {'not compared':12} {each.what}: {each.why}" for each in series.omissions if each.grave)
    yield ""


def _omissions(compared: list[SeriesComparison]) -> Iterator[str]:
    """Those that leave the verdict as it is. What the same series lack for the same reason shares a line."""
    lacking: dict[Omission, list[str]] = defaultdict(list)
    for series in compared:
        for omission in series.omissions:
            if not omission.grave:
                lacking[omission].append(series.title)
    grouped = defaultdict(list)
    for omission, titles in lacking.items():
        grouped[omission.why, tuple(titles)].append(omission.what)
    if not grouped:
        return
    yield "Not compared:"
    for (why, bearers), things in grouped.items():
        if len(bearers) <= NAMED_SERIES:
            whose = ", ".join(bearers)
        else:
            whose = f"{len(bearers)} series"
        yield f"  {why} ({whose}): {'; '.join(things)}"
    yield ""


def _largest(compared: list[SeriesComparison]) -> Iterator[str]:
    measured = [(finding, series) for series in compared for finding in series.findings if finding.size is not None]
    if not measured:
        return
    yield "Largest differences, the rounding of the printed digits included:"
    for kind in Kind:
        of_kind = [(finding, series) for finding, series in measured if finding.kind is kind]
        if of_kind:
            finding, series = max(of_kind, key=lambda pair: (pair[0].differs, pair[0].size))
            yield f"{_finding(finding)} in {series.title}; {len(of_kind)} compared"
    yield ""


def lines(compared: list[SeriesComparison], tolerance: float) -> Iterator[str]:
    for series in compared:
        if series.verdict is not Verdict.AGREES:
            yield from _series(series)
    yield from _omissions(compared)
    yield from _largest(compared)
    count = Counter(series.verdict for series in compared)
    yield (
        f"{len(compared)} series at a tolerance of {tolerance:g}: {count[Verdict.AGREES]} agree, "
        f"{count[Verdict.DIFFERS]} differ, {count[Verdict.UNSURE]} could not be compared in full."
    )


def rows(compared: list[SeriesComparison]) -> Iterator[list[float | str | None]]:
    """Under HEADS: one for everything that was compared, and one for everything that was not."""
    for series in compared:
        lead = series.title, series.number, series.verdict.value
        for each in series.findings:
            status = "differs" if each.differs else "agrees"
            yield [*lead, each.kind.value, each.name, each.date, each.old, each.new, each.size, status]
        for omission in series.omissions:
            yield [*lead, "not compared", omission.what, None, None, None, None, omission.why]
