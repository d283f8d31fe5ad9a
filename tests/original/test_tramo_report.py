import re
from pathlib import Path

import numpy as np
import pytest
from support import airline, array, deck, report, run, table

from tramoseats.original.tramo import matrix_cells


def written(parameters, values=None, lists=""):
    Path("serie").write_text(deck(airline() if values is None else values, f"$INPUT lam=0 {parameters} $\n{lists}"))
    run("tramo_942")
    return report()


def matrix_row(name):
    return report(name).rpartition('"')[2].split()


def forecast_rows(text):
    lines = text.partition("(SERIES IN LEVELS)")[2].splitlines()[1:]
    return np.array([line.split()[2:] for line in lines], dtype=float)


def test_without_regressors_the_forecasts_go_on_by_the_lost_periods():
    text = written("imean=0 seats=2")
    logs, errors, levels, _ = forecast_rows(text).T
    assert "PERIODS AHEAD: 24" in text
    assert "ICONCE=  0" in text
    assert (len(logs), np.count_nonzero(errors)) == (37, 30)
    assert logs[13:] - logs[12:-1] == pytest.approx(logs[1:-12] - logs[:-13], abs=3e-5)
    assert levels == pytest.approx(np.exp(logs), rel=2e-5)


def test_with_a_regressor_they_stop_at_the_horizon():
    text = written("imean=1 seats=2")
    assert len(forecast_rows(text)) == 24
    assert "ICONCE=  1" in text


@pytest.mark.parametrize(
    ("parameters", "start"), [("p=1", "-0.20"), ("p=2", "-0.10"), ("p=1 init=1 th(1)=-.3 phi(1)=-.3", "-0.30")]
)
def test_the_default_ma_start_moves_where_it_would_cancel_the_ar(parameters, start):
    assert re.search(r"\nTH = +(\S+)", written(parameters))[1] == start


@pytest.mark.parametrize(("size", "t"), [(2.4, r" +\d\d\.\d\d"), (3.0, "¦t¦ > 100")])
def test_a_t_value_beyond_100_is_not_printed(size, t):
    values = airline() * np.where(np.arange(144) == 70, np.exp(size), 1)
    text = written("imean=0 ireg=1", values, "$REG iuser=2 nser=1 $\n71 AO")
    assert re.search(rf"OUT 1 \( 71\) .*\){t}   AO    \(11 1954\)", text)


def test_ten_years_or_less_have_one_stability_test():
    text = written("imean=0", airline()[:133])
    _, mean_recent, variance, variance_recent = matrix_row("ttest.m")[7:11]
    residuals = array("series/resid.out")
    assert (mean_recent, variance_recent) == ("-", "-")
    assert float(variance) == pytest.approx(residuals[59:].var() / residuals[:59].var(), abs=0.005)
    assert "LAST 10 YEARS" not in text


def noisy(scales):
    """An airline series of 20 years, whose innovations have a scale for each five."""
    shocks = 0.01 * np.random.default_rng(1).standard_normal(240) * np.repeat(scales, 60)
    return np.exp(shocks.reshape(20, 12).cumsum(axis=0).ravel().cumsum())


@pytest.mark.parametrize(
    ("scales", "remarks"), [((1, 1, 1, 1), []), ((3, 3, 1, 1), ["Test redone"]), ((1, 1, 1, 4), ["When mean is"])]
)
def test_the_remarks_on_stability(scales, remarks):
    assert re.findall("Test redone|When mean is", written("imean=0", noisy(scales))) == remarks


@pytest.mark.parametrize(("count", "printed"), [(26, True), (27, False)])
def test_the_correlations_of_many_regressors_are_left_out(count, printed):
    outliers = " ".join(f"{20 + 4 * number} AO" for number in range(count))
    text = written(f"imean=0 ireg={count}", lists=f"$REG iuser=2 nser={count} $\n{outliers}")
    assert ("VAR-CORRELATION" in text) == printed


def test_the_tables_columns_multiply_to_the_series():
    written("itrad=1 ieast=1 ireg=4", lists="$REG iuser=2 nser=3 $\n29 AO 54 LS 62 TC\n$REG iseq=1 $\n100 5")
    original, interpolated, linearized, residuals, _, *effects = table("output/table-t.out").T
    assert original[:144] == pytest.approx(airline())
    assert linearized * np.prod(np.array(effects) / 100, axis=0) == pytest.approx(interpolated)
    assert np.flatnonzero(residuals)[[0, -1]].tolist() == [13 + 7, 143]
    assert matrix_row("tdeterm.m") == ["1", "1", "3", "1", "1", "1", "0", "1", "0"]


def test_the_reduced_report_has_no_residuals_or_spectra():
    text = written("out=1")
    assert "LJUNG-BOX" in text
    assert not re.search("WHITE NOISE RESIDUALS|STABILITY TEST|SPECTRAL DIAGNOSTICS|DIFFERENCED", text)


@pytest.mark.parametrize(
    ("value", "t", "cell"),
    [
        (-0.523049, -10.04, "  -0.523049 (  -10.0)"),
        (0.1609781, 3.01, "  0.1609781 (   3.01)"),
        (0.0080572, 0.063, "  0.0080572 (  0.063)"),
        (-1.25, -154.8, "  -1.250000 (   -155)"),
    ],
)
def test_a_matrix_cell_has_the_originals_digits(value, t, cell):
    assert matrix_cells.arma_estimate(value, t) == cell


@pytest.mark.parametrize("value", [3e-5, -2e-4, 9.5, -12.5, 9e6, -2e7, 1e30])
def test_a_cell_of_any_size_reads_back(value):
    number, t = matrix_cells.regression_estimate(value, 2.5, 10).replace("(", "").replace(")", "").split()
    assert (float(number), float(t)) == pytest.approx((value, 2.5), rel=1e-2)


def test_a_listed_t_keeps_to_six_characters():
    assert [matrix_cells.listed_t(t) for t in (-100, -99.98, 999.98, 1000)] == ["-99.99", "-99.98", "999.98", "999.99"]


def test_a_missing_value_has_no_residual_and_is_labelled():
    values = airline().copy()
    values[[40, 61, 62, 63]] = -99999
    text = written("", values)
    in_table = table("output/table-t.out")[:144, 3]
    assert np.flatnonzero(in_table == 0).tolist() == [*range(13), 40, 61, 62, 63]
    assert np.nan_to_num(array("series/resid.out")) == pytest.approx(in_table[13:])
    row = re.search(r"\n 1954  (.*)", text.partition("WHITE NOISE RESIDUALS\n")[2])[1]
    assert [not row[10 * month :][:10].strip() for month in range(5)] == [False, True, True, True, False]
    notes = re.findall("INTERPOLATED, NOT OBSERVED: (.*)", text.partition("LINEAR SERIES")[2])
    assert notes == ["MAY-1952", "FEB-1954 TO APR-1954"]


def test_a_table_may_have_no_column():
    written("tabtablet='reg'")
    assert report("table-t.out").splitlines()[1:] == ['"test"', "  DATE"]


def test_an_effects_array_has_the_manuals_title():
    written("itrad=6")
    assert "  TRAD 2 (TUESDAY)\n" in Path("graph/series/trad2.out").read_text()
