"""sumodels.out: the models of a long batch, in sum."""

import time
from collections.abc import Sequence

from tramoseats.diagnostics.residuals import default_lags
from tramoseats.diagnostics.seasonality import LEVEL
from tramoseats.diagnostics.stability import SMALL_T
from tramoseats.kernels.distributions import chi_square_quantile
from tramoseats.original.blocks import BLANK
from tramoseats.original.tally import Tally, ruled
from tramoseats.original.tramo import batch_facts as facts
from tramoseats.original.tramo.batch_facts import Diagnostic, Fact, SeasonalityFacts
from tramoseats.original.tramo.echo import list_contents
from tramoseats.parameters.job import Job

FILE = "sumodels.out"
COUNT_HEADS = f"{'':25}# of series       %"
VERDICT_HEADS = f"{'':23}NO{'':16}WEAK{'':15}STRONG\n{'':10}{'     #series       %' * 3}"
DIAGNOSTIC_HEADS = f"""{"":24}Mean     SD         Max     Min     Approx     Beyond     % of series
{"":61}1% CV      1% CV     that pass the
{"":82}test (99%)"""
ROUNDING_UP = 1e-4  # the original has 24.73 for 24.72497


def _section(title: str, table: str, rule: int | None = None) -> str:
    """Some of the original's titles have a longer rule than they need."""
    return f"\n    {title}\n    {'-' * (rule or len(title))}\n\n{table}"


def _left_open(table: str) -> str:
    """With a blank line for its last rule."""
    above, _, _ = table.rstrip().rpartition("\n")
    return f"{above}\n{BLANK}"


def _row(label: str, cells: str, width: int) -> str:
    """A label's second line goes below the cells."""
    first, *more = label.splitlines()
    return "\n  ".join([f"  {first}{cells:>{width - 2 - len(first)}}", *more])


def _counts(tally: Tally, counted: Sequence[Fact], width: int = 46) -> list[str]:
    return [_row(each.label, f"{tally[each.key].total:.0f}{tally.percent(each.key):10.2f}", width) for each in counted]


def _seasonality(tally: Tally, seasonality: SeasonalityFacts) -> str:
    title = f"SEASONALITY -IN- {seasonality.subject.upper()} TESTS"
    tests = ruled(COUNT_HEADS, _counts(tally, seasonality.tests), 47)
    if seasonality is facts.IN_SERIES:
        tests = _left_open(tests)
    cells = "".join(f"{tally[each.key].total:12.0f}{tally.percent(each.key):8.2f}" for each in seasonality.verdicts)
    verdicts = ruled(VERDICT_HEADS, [_row(f"In {seasonality.subject}", cells.lstrip(), 70)], 71)
    return f"{_section(title, tests)}\n    Overalltest\n\n{verdicts}"


def _differences(tally: Tally) -> str:
    counts, shares = [], []
    for label, seasonal in (("BD = 0", [0]), ("BD = 1", [1]), ("Total", [0, 1])):
        count_row = f"  {label:8}"
        share_row = f"  {label:11}"
        for regular, width in (([0], 9), ([1], 9), ([2], 9), ([0, 1, 2], 10)):
            keys = [facts.differences_key(d, bd) for d in regular for bd in seasonal]
            count_row += f"{sum(tally[key].total for key in keys):10.0f}"
            share_row += f"{tally.percent(*keys):{width}.2f}"
        counts.append(count_row)
        shares.append(share_row)
    numbers = ruled("  # of series\n  with           D = 0     D = 1     D = 2   Total", counts, 51)
    percentages = ruled("  % of series\n  with           D = 0    D = 1    D = 2     Total", shares, 51)
    return f"{_section('DIFFERENCES', numbers)}{BLANK}    -----------\n\n{percentages}"


def _share_with_any(tally: Tally, fact: Fact) -> float:
    return 100 - tally.percent(facts.equal_key(fact, 0))


def _orders(tally: Tally) -> str:
    heads = "  % of series\n  with   " + "".join(f"{each.label:>8}" for each in facts.ORDERS)
    rows = [
        _row(str(order), "".join(f"{tally.percent(facts.equal_key(each, order)):8.1f}" for each in facts.ORDERS), 41)
        for order in range(facts.HIGHEST_ORDER + 1)
    ]
    above_zero = "".join(f"{_share_with_any(tally, each):8.1f}" for each in facts.ORDERS)
    averages = "".join(f"{tally[each.key].mean:8.1f}" for each in (*facts.ORDERS, facts.COEFFICIENTS))
    average_row = f"{'':45}Total\n" + _row("Average\nof param.\nper series", averages, 49)
    totals = ruled(_row("Total > 0", above_zero.lstrip(), 41), [average_row], 51)
    return _section("ARMA PARAMETERS", ruled(heads, rows, 42) + totals)


def _regression(tally: Tally) -> str:
    numbers = [tally[each.key] for each in facts.NUMBERS]
    names = "".join(f"{each.label:>7}" for each in facts.NUMBERS)
    names += "".join(each.label for each in (*facts.CALENDAR, facts.ANY_CALENDAR))
    shares = "".join(f"{_share_with_any(tally, each):7.1f}" for each in facts.NUMBERS)
    shares += "".join(f"{tally.percent(each.key):7.1f}" for each in facts.CALENDAR)
    rows = [
        f"{'':22}{names}",
        f"  % of series with    {shares}{tally.percent(facts.ANY_CALENDAR.key):8.1f}",
        "  average # per series" + "".join(f"{each.mean:7.1f}" for each in numbers),
        "  maximum # per series" + "".join(f"{each.most:7.0f}" for each in numbers),
        "  minimum # per series" + "".join(f"{each.least:7.0f}" for each in numbers),
    ]
    return _section("MISSING VALUES AND REGRESSION", ruled(f"{'':44}Outliers{'':21}Calendar Var.", rows, 101), rule=33)


def _spread(tally: Tally, fact: Fact, decimals: int) -> str:
    each = tally[fact.key]
    return _row(fact.label, f"{each.mean:7.{decimals}f}{each.deviation:7.1f}{each.most:12.0f}{each.least:8.0f}", 55)


def _failing(tally: Tally, key: str) -> str:
    return f"{tally.percent(key):11.1f}{100 - tally.percent(key):14.1f}"


def _diagnostic(tally: Tally, diagnostic: Diagnostic, frequency: int) -> str:
    cells = ""
    if diagnostic.with_spread:
        each = tally[diagnostic.key]
        largest = f"{each.most:12.{diagnostic.decimals_of_largest}f}"
        cells = f"{each.mean:7.1f}{each.deviation:7.1f}{largest}{each.least:8.1f}"
    critical_value = SMALL_T
    if diagnostic.freedom:
        freedom = diagnostic.freedom(default_lags(frequency), frequency)
        critical_value = chi_square_quantile(LEVEL, freedom) + ROUNDING_UP
    return _row(diagnostic.label, f"{cells}{critical_value:10.2f}{_failing(tally, facts.failure_key(diagnostic))}", 90)


def _diagnostics(tally: Tally, frequency: int) -> str:
    rows = [
        _spread(tally, facts.LENGTH, decimals=1),
        _spread(tally, facts.COEFFICIENTS, decimals=2),
        _spread(tally, facts.OUTLIERS, decimals=2),
        *(_row(each.label, _failing(tally, each.key), 90) for each in facts.FAILURES),
        *(_diagnostic(tally, each, frequency) for each in facts.DIAGNOSTICS),
    ]
    return _section("TABLE 6 : SUMMARY STATISTICS AND RESIDUALS DIAGNOSTICS", ruled(DIAGNOSTIC_HEADS, rows, 95))


def _opening(tally: Tally, deck: str, count: int, first: Job) -> str:
    lists = "".join("   \n" + list_contents(number, each) for number, each in enumerate(first.lists, 1))
    return f"""

                  SUMMARY RESULTS
                  ---------------
{BLANK}  Input File : {deck}
  Input Parameters :
Iter={first.iteration}. Input models in tparams.m
{lists}{BLANK}  REVISION : 942{" "}
  DATE : {time.strftime("%Y-%m-%d %H:%M:%S")}
  SERIES IN FILE :{count:8}
  SERIES PROCESSED :{tally.series:8}
"""


def text(tally: Tally, deck: str, count: int, first: Job) -> str:
    day_peaks = ruled(f"{'':24}# of series     %", _counts(tally, [facts.TRADING_DAY_PEAK], 41), 46)
    return (
        _opening(tally, deck, count, first)
        + _section("GENERAL FEATURES", ruled(COUNT_HEADS, _counts(tally, facts.FEATURES), 47))
        + _seasonality(tally, facts.IN_SERIES)
        + _differences(tally)
        + _orders(tally)
        + _regression(tally)
        + _diagnostics(tally, first.series.frequency)
        + _seasonality(tally, facts.IN_RESIDUALS)
        + _section("SPECTRAL EVIDENCE OF TRADING DAY", day_peaks, rule=36)
        + _section("QUALITY OF ARIMA MODEL", _left_open(ruled(COUNT_HEADS, _counts(tally, facts.GRADES), 47)), rule=29)
    )
