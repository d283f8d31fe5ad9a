"""SEATS's report and matrices, as a user of the commands gets them."""

import re
from pathlib import Path

import numpy as np
import pytest
from support import EXAMPLES, airline, both, deck, report, run, simulate, table

from tramoseats.arima.model import Arima

GIVEN = "init=2 imean=0 th(1)=-.4 bth(1)=-.6 pg=1"


def seats(namelist, values=None, header="1949 1 12"):
    Path("serie").write_text(deck(airline() if values is None else values, f"$INPUT {namelist} $", header=header))
    run("seats_942")
    return report()


def numbers(line):
    return [float(number) for number in re.findall(r"-?\d+\.\d*(?:E[-+]\d+)?", line)]


def lines_after(text, title):
    """Those that hold figures."""
    return [numbers(line) for line in text.partition(title)[2].splitlines() if numbers(line)]


def matrix_row(name):
    return report(name).rpartition('"')[2].split()


@pytest.mark.parametrize(("out", "parts"), [(0, "123456"), (1, "123456"), (2, "1")])
def test_out_chooses_the_sections(out, parts):
    text = seats(f"{GIVEN} out={out}")
    assert "".join(re.findall(r"PART (\d) :", text)) == parts
    assert ("WIENER-KOLMOGOROV" in text) == (out == 0)
    assert "MODELS FOR THE COMPONENTS" in text
    assert "QUALITY DIAGNOSTICS" in text


@pytest.mark.parametrize(("period", "rows"), [(1, 8), (2, 8), (3, 8), (4, 12), (6, 18), (12, 36)])
def test_the_rates_of_growth_are_those_of_the_table_at_every_frequency(period, rows):
    model = Arima.of(period, 1, 1, theta=(-0.4,), btheta=(-0.6,)) if period > 1 else Arima.of(1, 1, theta=(-0.4,))
    values = np.exp(5 + simulate(model, 61, np.random.default_rng(period)) / 50)
    text = seats(f"lam=0 {GIVEN if period > 1 else 'init=2 bd=0 bq=0 th(1)=-.4 pg=1'}", values, f"1949 1 {period}")
    assert not re.search(r"\b(nan|inf)\b", text)
    printed = np.array(lines_after(text.partition("B. ACCUMULATED")[0], "FOR THE MOST RECENT PERIODS"))
    levels = table("output/table-s.out")[:61, :3]
    expected = 100 * (levels[1:] / levels[:-1] - 1)
    assert printed[:, [0, 1, 3]] == pytest.approx(expected[::-1][:rows], rel=6e-3, abs=1e-5)


def test_estimated_coefficients_have_standard_errors_and_given_ones_asterisks():
    (theta,), (theta_error,), (btheta,), (btheta_error,) = lines_after(seats("lam=0 imean=0 pg=1"), "ARMA PARAM")[:4]
    assert [theta_error, btheta_error] == pytest.approx(np.sqrt((1 - np.array([theta, btheta]) ** 2) / 131), rel=0.15)
    assert seats(GIVEN).count("           SE    =    *****\n") == 2


def test_an_estimate_that_a_repair_leaves_alone_keeps_its_standard_error():
    Path("serie").write_text((EXAMPLES / "example09").read_text())
    run("seats")
    (theta,), (error,) = lines_after(Path("OUTPUT/prod.out").read_text(), "ARMA PARAM")[:2]
    assert error == pytest.approx(np.sqrt((1 - theta**2) / 61), rel=0.25)


def test_a_model_that_is_not_admissible_gets_part_1_and_then_the_error():
    Path("serie").write_text((EXAMPLES / "example09").read_text().replace("NOADMISS=1,", ""))
    assert "no admissible decomposition" in run("seats", status=1).output
    text = Path("OUTPUT/prod.out").read_text()
    assert re.search(r"PART 1.*MODEL FITTED.*BACKWARD RESIDUALS.*\n ERROR: [^\n]*NOADMISS=1[^\n]*\n\Z", text, re.S)
    assert "PART 2" not in text


def test_a_dropped_mean_is_still_echoed_and_its_effect_is_in_the_matrix():
    model = Arima.of(12, 1, 1, theta=(-0.95,), btheta=(-0.8,))
    values = 100 + simulate(model, 144, np.random.default_rng(1))
    values[0] -= 4  # it weighs on the plain mean of the differences, and hardly on TRAMO's
    values[-1] += 4
    values[[12, -13]] += [4, -4]
    both("$INPUT lam=1 imean=1 init=2 th(1)=-.95 bth(1)=-.8 seats=2 pg=1 $", values)
    text = report()
    assert "IMEAN= 1" in text
    assert "MEAN SET EQUAL TO ZERO" in text
    _, changed, approximated, _, deviation_ratio, ljung_box_ratio, mean, *_ = matrix_row("sgeneral.m")
    assert (changed, approximated, mean) == ("N", "N", "0")
    assert float(ljung_box_ratio) < float(deviation_ratio) < 1


@pytest.mark.parametrize(
    ("model", "included"), [("p=1 phi(1)=-.3 th(1)=-.4", True), ("q=2 th(1)=-.5 th(2)=-.2", False)]
)
def test_the_adjusted_forecasts_of_part_3_hold_only_an_autoregressive_transitory(model, included):
    text = seats(f"lam=1 init=2 imean=0 bth(1)=-.6 pg=1 {model}", airline() - 490)
    rows = lines_after(text, "FORECAST OF THE STOCHASTIC SERIES")
    trend, adjusted, transitory = rows[0][2], rows[0][5], rows[24][3]
    assert abs(transitory) > 0.1
    assert adjusted == pytest.approx(trend + transitory if included else trend, abs=0.015)


def test_a_short_series_has_no_spectral_verdict_and_fewer_last_years():
    both("$INPUT lam=0 imean=0 ieast=1 seats=2 pg=1 $", airline()[:43])
    assert "Spectral evidence                     : -  \n" in report()
    assert report().count("  LAST YEARS\n") == 2
    assert matrix_row("sparami3.m")[2] == "-"


def test_a_benchmarked_series_is_in_the_report_without_tramo_too():
    first_year = lines_after(seats(f"lam=0 bcmark=1 {GIVEN}"), "FINAL SEASONALLY ADJUSTED SERIES")[0]
    assert sum(first_year) == pytest.approx(airline()[:12].sum(), abs=0.01)


def test_interpolated_dates_are_named():
    values = airline().copy()
    values[[30, 60, 61]] = -99999
    both("$INPUT lam=0 seats=2 out=2 pg=1 $", values)
    assert re.findall("INTERPOLATED, NOT OBSERVED: (.*)", report()) == ["JUL-1951", "JAN-1954 TO FEB-1954"]
    assert "INTERPOLATED," not in seats(GIVEN)


def test_the_matrices_repeat_the_reports_figures():
    text = seats(f"lam=0 {GIVEN}")
    errors = [float(cell) for cell in matrix_row("sparami.m")]
    (deviation,) = numbers(re.search(r"STANDARD DEVI.=(.*)", text)[1].replace("D", "E"))
    trend, seasonal, adjusted = (float(each) for each in re.findall(r"INNOV. VAR. \(\*\)(.*)", text))
    assert [errors[place] for place in (1, 2, 6)] == pytest.approx(
        deviation * np.sqrt([trend, seasonal, adjusted]), rel=2e-3
    )
    assert errors[11:13] == pytest.approx(numbers(re.search(r"\(SD\) .*", text)[0]), abs=0.006)
    convergence = numbers(re.search("AFTER 1 YEAR.*", text)[0]) + numbers(re.search("AFTER 5 YEAR.*", text)[0])
    assert [float(cell) for cell in matrix_row("sparamii.m")[1:5]] == pytest.approx(convergence, abs=0.06)
