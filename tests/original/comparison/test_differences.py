import numpy as np
import pytest

from tramoseats.original.comparison import stored
from tramoseats.original.comparison.differences import Comparer
from tramoseats.original.comparison.matching import match
from tramoseats.original.comparison.stored import Component, Figure, Model, Quantity, StoredSeries
from tramoseats.spec.series import Date

START = Date(2000, 1)
RESIDUALS = Quantity("residuals", from_seats=False, is_residual=True)


def column(*cells, start=START, scale=1.0):
    return Component.of([Figure.read(cell) for cell in cells], start, 4, scale)


def only_finding(old, new, tolerance=0.0):
    (finding,) = Comparer(StoredSeries("a", **old), StoredSeries("a", **new), tolerance).findings
    return finding


@pytest.mark.parametrize(
    ("text", "value", "rounding"),
    [("12", 12, 0.5), ("-0.125", -0.125, 5e-4), ("0.25D+03", 250, 5), ("1.5e-3", 15e-4, 5e-5)],
)
def test_a_figure_is_known_to_half_of_its_last_digit(text, value, rounding):
    assert Figure.read(text) == pytest.approx((value, rounding))


def test_a_tables_scale_applies_to_its_rounding_too():
    plain, scaled = Component.of([Figure.read("2.5")], Date(2000, 1), 4), column("2.5", scale=100)
    assert (plain.series.values, plain.rounding) == pytest.approx((2.5, 0.05))
    assert (scaled.series.values, scaled.rounding) == pytest.approx((250, 5))


def test_the_overlap_pairs_equal_dates_whichever_run_starts_first():
    early, late = column("1", "2.0", "3.00", "4.000"), column("3.0", "4", "5", start=Date(2000, 3))
    for of_early, of_late in (stored.overlap(early, late), reversed(stored.overlap(late, early))):
        assert of_early.series.values.tolist() == of_late.series.values.tolist() == [3, 4]
        assert (of_early.rounding, of_late.rounding) == (pytest.approx([5e-3, 5e-4]), pytest.approx([0.05, 0.5]))
    assert stored.overlap(early, column("5", start=Date(2001, 1))) is None


@pytest.mark.parametrize(("old", "new", "size"), [("0.200", "0.300", 0.1), ("-36.00", "-40.00", 0.1)])
def test_a_coefficient_is_measured_against_its_size_but_at_least_one(old, new, size):
    runs = [{"coefficients": {"TH1": Figure.read(cell)}} for cell in (old, new)]
    assert only_finding(*runs).size == pytest.approx(size)
    assert only_finding(*runs, tolerance=0.098).differs
    assert not only_finding(*runs, tolerance=0.1).differs


@pytest.mark.parametrize(("quantity", "size"), [(RESIDUALS, 0.01), (stored.TREND, 0.2)])
def test_in_logs_only_residuals_are_not_measured_against_themselves(quantity, size):
    runs = [{"components": {quantity: column(cell)}} for cell in ("0.04000", "0.05000")]
    assert only_finding(*runs).size == pytest.approx(size)
    assert only_finding(*runs, tolerance=0.99 * size).differs
    assert not only_finding(*runs, tolerance=size).differs


@pytest.mark.parametrize(("new", "differs"), [("10.05", False), ("10.06", True)])
def test_both_runs_rounding_is_allowed_for(new, differs):
    assert only_finding(*({"components": {stored.TREND: column(cell)}} for cell in ("10.0", new))).differs == differs
    assert only_finding(*({"coefficients": {"MU": Figure.read(cell)}} for cell in ("10.0", new))).differs == differs


def test_forecasts_start_after_the_observations_of_the_earliest_column():
    def run(last):
        components = {stored.SERIES: column("1", "1", "1", "1"), stored.TREND: column("1", last, start=Date(2000, 3))}
        return StoredSeries("a", model=Model(observations=3), components=components)

    differing = [each for each in Comparer(run("1"), run("9"), 0).findings if each.differs]
    assert [(each.name, each.date) for each in differing] == [("trend-cycle, forecast", "2000Q4")]


def test_within_a_run_equal_titles_are_matched_by_number():
    olds = [StoredSeries("x", number) for number in (1, 2, 3)]
    matching = match(olds, [StoredSeries("x", 3), StoredSeries("x", 2)], same_run=True)
    assert [(pair.old.number, pair.new.number) for pair in matching.pairs] == [(2, 2), (3, 3)]
    assert matching.only_old == olds[:1]


def test_between_runs_they_are_matched_by_the_relative_distance_of_their_data():
    def series(level):
        return StoredSeries("x", components={stored.SERIES: column(*np.full(3, level).astype(str))})

    (pair,) = match([series(10.0)], [series(4.0), series(20.0), series(-10.0)]).pairs
    assert pair.new.components[stored.SERIES].series.values[0] == 20
