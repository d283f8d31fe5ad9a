"""The report's tables and sentences against Python's results."""

import numpy as np
import pandas as pd
import pytest
from report.reading import column, reported, rows, text
from support import airline, employment

from tramoseats import adjust

PASSENGERS = pd.Series(airline(), pd.period_range("1949-01", periods=144, freq="M"), name="passengers")
EMPLOYMENT = pd.Series(employment()[:48].round(), pd.period_range("1964Q1", periods=48, freq="Q"), name="jobs")
LOGS = "--set lam=0 --set q=1 --set imean=0"
LEVELS = "--set lam=1 --set q=1 --set imean=0"


def newest_first(series, count=6):
    return series.tolist()[::-1][:count]


def test_in_logs_with_calendar_effects_a_gap_and_an_outlier():
    series = PASSENGERS.mask(PASSENGERS.index == "1960-11")
    page = reported(series, f"{LOGS} --set itrad=7 --set ieast=1 --outlier 1953-06:LS")
    result = adjust(series, lam=0, q=1, imean=0, itrad=7, ieast=1, outliers=[("1953-06", "LS")])
    assert "the effects of the mix of weekdays, the length of the period and Easter." in page
    assert "1 missing value(s) were interpolated: 1960-11." in page

    latest = rows(page, "Latest figures")
    assert [cells[0] for cells in latest[:2]] == ["1960-12", "1960-11 (interpolated)"]
    assert latest[0][1] == "432.00"
    assert column(latest, 2) == pytest.approx(newest_first(result.adjusted), abs=0.005)
    assert column(latest, 3) == pytest.approx(newest_first(100 * result.adjusted.pct_change()), abs=0.05)
    assert column(latest, 4) == pytest.approx(newest_first(result.trend), abs=0.005)

    coming, frame = rows(page, "Next year's seasonal factors"), result.to_frame(forecasts=True).loc["1961"]
    assert [cells[0] for cells in coming] == [str(date) for date in frame.index]
    assert column(coming, 1) == pytest.approx(result.forecast["1961"].tolist(), abs=0.005)
    assert column(coming, 2) == pytest.approx(frame["seasonal"].tolist(), abs=5e-5)
    assert column(coming, 3) == pytest.approx((frame["series"] / frame["calendar_adjusted"]).tolist(), abs=5e-5)

    shown, expected = rows(page, "Coefficients"), result.coefficients
    assert (shown[1][0], shown[-1][0]) == ("BTH1 Seasonal moving average", "LS 1953-06 Level shift")
    assert column(shown, 1) == pytest.approx([each.value for each in expected], rel=1e-3)
    assert column(shown, 2) == pytest.approx([each.se for each in expected], rel=1e-2)
    assert column(shown, 3) == pytest.approx([each.t for each in expected], abs=0.05)
    assert rows(page, "Outliers") == [["Level shift", "1953-06", f"{np.exp(expected[-1].value) - 1:+.1%}"]]
    assert "Revision history" not in page
    assert "X-11" not in page


def test_in_levels_changes_and_effects_are_in_the_series_units():
    page = reported(EMPLOYMENT, f"{LEVELS} --outlier 1970Q2:AO")
    result = adjust(EMPLOYMENT, lam=1, q=1, imean=0, outliers=[("1970Q2", "AO")])
    assert column(rows(page, "Latest figures"), 3) == pytest.approx(newest_first(result.adjusted.diff()), abs=0.5)
    assert column(rows(page, "Outliers"), 2) == pytest.approx([result.outliers[0].size], abs=0.5)
    coming = rows(page, "Next year's seasonal effects")
    assert [len(cells) for cells in coming] == [3] * 4
    assert column(coming, 2) == pytest.approx(result.to_frame(forecasts=True).loc["1976", "seasonal"].tolist(), abs=0.5)


@pytest.mark.parametrize(
    ("scale", "shown"), [(1e-3, "0.43200"), (1e3, "432,000"), (1e-7, "4.32e-05"), (1e13, "4.32e+15")]
)
def test_a_figure_has_five_digits_at_any_scale(scale, shown):
    assert rows(reported(PASSENGERS[-48:] * scale, LOGS), "Latest figures")[0][1] == shown


def test_a_fixed_coefficient_has_no_error():
    page = reported(PASSENGERS[:60], f"{LOGS} --set init=2 --set th=-0.4 --set bth=-0.6")
    assert rows(page, "Coefficients")[0] == ["TH1 Moving average", "-0.4000", "fixed", ""]


def test_a_series_without_seasonality_has_no_factors():
    page = reported(EMPLOYMENT, f"{LEVELS} --set bd=0 --set bq=0")
    assert "The series has no seasonality to remove." in page
    assert "Next year's" not in page
    assert "Seasonal pattern" not in page


def test_stability():
    page = reported(EMPLOYMENT, f"{LOGS} --stability")
    result = adjust(EMPLOYMENT, lam=0, q=1, imean=0)
    history = result.history()
    assert (
        f"the last 8 dates. Later data revised those first estimates by {history.mean_absolute_revision:.2f}% on"
        f" average, and their changes by {history.mean_absolute_change_revision:.2f} percentage points."
    ) in text(page)
    assert "The adjustment is stable. 4 overlapping spans, from 1965Q1 to 1975Q4," in text(page)
    assert "Sliding spans find" not in page


def test_an_unstable_adjustment_needs_a_look():
    noisy = EMPLOYMENT * np.exp(np.random.default_rng(2).normal(0, 0.15, 48))
    page = reported(noisy, f"{LOGS} --stability --method x11")
    result = adjust(noisy, lam=0, q=1, imean=0, method="x11")
    spans = result.sliding_spans()
    expected = [spread.unstable_percent for spread in (spans.seasonal, spans.period_changes, spans.year_changes)]
    assert column(rows(page, "Sliding spans"), 1) == pytest.approx(expected, abs=0.05)
    assert f"Sliding spans find the adjustment by X-11 {spans.verdict}." in text(page)
    assert f"X-11's overall quality measure Q is {result.x11.quality['q']:.2f}, above 1." in text(page)


def test_a_short_series_that_changes_sign_says_what_it_lacks():
    said = text(reported(EMPLOYMENT[:20] - 2_350_000, f"{LEVELS} --stability --method both"))
    assert "these percentages are of its mean size." in said
    assert "in the series' units." in said
    assert "There are no sliding spans" in said
    assert "There is no earlier date" in reported(PASSENGERS[:36], f"{LOGS} --stability")


def test_x11_has_its_filters_and_measures_and_nothing_of_seats():
    page = reported(PASSENGERS, f"{LOGS} --method x11 --seasonal-filter 3x9 --trend-filter 17")
    quality = adjust(PASSENGERS, lam=0, q=1, imean=0, method="x11", seasonal_filter="3x9", trend_filter=17).x11.quality
    said = text(page)
    assert "multiplicative, with the 3x9 seasonal filter and a Henderson trend of 17 terms." in said
    shown = rows(page, "X-11's filters")
    assert column(shown, 1) == pytest.approx([quality[name] for name in ("q", "m1", "m2", "m3", "m4", "m5")], abs=0.005)
    assert f"M11 It has drifted little in recent years{quality['m11']:.2f}" in said
    assert "SEATS" not in page
    assert "overall quality" not in said


def test_seats_says_what_is_amiss():
    fleeting = "--set init=2 --set q=0 --set bd=0 --set bq=0 --set bp=1 --set bphi=-0.15 --set imean=0 --set lam=0"
    page = reported(PASSENGERS, fleeting)
    assert "SEATS finds that the seasonal pattern dies out" in page
    assert "SEATS finds seasonality left in the adjusted series" in page
    assert "SEATS finds" not in reported(PASSENGERS, LOGS)


def test_both_methods_side_by_side():
    page = reported(PASSENGERS, f"{LOGS} --method both")
    seats, x11 = (adjust(PASSENGERS, lam=0, q=1, imean=0, method=method) for method in ("seats", "x11"))
    apart = 100 * (x11.adjusted / seats.adjusted - 1)
    date = apart.abs().idxmax()
    assert f"differ by {apart.abs().mean():.2f}% on average, and most in {date}, by {apart[date]:+.2f}%." in text(page)
    shown = rows(page, "SEATS beside X-11")
    for index, result in enumerate((seats, x11), 1):
        assert column(shown, index) == pytest.approx(newest_first(result.adjusted, 12), abs=0.005)
        assert column(shown, index + 2) == pytest.approx(newest_first(result.growth(), 12), abs=0.005)
    opposite = newest_first(seats.growth() * x11.growth() < 0, 12)
    assert any(opposite)
    assert ["≠" in cells[0] for cells in shown] == opposite
    factors = x11.to_frame(forecasts=True).loc["1961", "seasonal"].tolist()
    assert column(rows(page, "Next year's"), 3) == pytest.approx(factors, abs=5e-5)


def test_the_index_lists_first_the_series_on_which_the_methods_disagree():
    noise = np.random.default_rng(1).standard_normal(48)
    smooth = 100 * np.exp(np.arange(48) / 20 + np.tile([0.1, 0, -0.2, 0.1], 12) + 0.002 * noise)
    data = pd.DataFrame(
        {
            "fine": smooth,
            "gap": np.where(np.arange(48) == 20, 2 * smooth, smooth),
            "noisy": smooth * np.exp(0.1 * noise),
            "noisier": smooth * np.exp(0.3 * noise),
        },
        EMPLOYMENT.index,
    )
    page = reported(data, f"{LOGS} --method both")
    summary = pd.read_csv("data.adjusted.summary.csv", index_col="title")
    disagreeing = summary[summary["methods_disagree"] == "yes"]["difference_mean_abs"].sort_values(ascending=False)
    index = rows(page, "Series")
    assert [cells[0] for cells in index] == [*disagreeing.index, "fine"]
    assert column(index, 3)[:-1] == pytest.approx(disagreeing.tolist(), abs=0.005)
    assert "SEATS and X-11 disagree on 3 of 4" in page


def test_users_text_stays_text_wherever_it_stands():
    title, regressor = "<script>{{7*7}}&", "<i>price"
    wave = pd.Series(np.sin(np.arange(200.0)), pd.period_range("1949-01", periods=200, freq="M"), name=regressor)
    wave.rename_axis("date").to_csv("x.csv")
    data = pd.DataFrame({title: PASSENGERS[:60], "<b>short": PASSENGERS[:9]})
    page = reported(data, f"{LOGS} --regressors x.csv --outlier 1949-05:AO", status=1)
    assert not any(tag in page for tag in ("<script>", "<i>", "<b>"))
    said = text(page)
    assert said.count(title) == 3  # in the index, among the outliers and over its section
    assert "Not adjusted: 1 <b>short" in said
    assert f"and so have the effects of {regressor}." in said
    assert f"The effects of {regressor} must be taken out as well." in said
