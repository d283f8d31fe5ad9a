import pytest

from tramoseats.diagnostics import residuals
from tramoseats.diagnostics.seasonality import Evidence
from tramoseats.diagnostics.spectra import Peaks
from tramoseats.tramo.assessment.out_of_sample import OutOfSample
from tramoseats.tramo.assessment.quality import FitTests, Grade, graded
from tramoseats.tramo.assessment.seasonal_tests import SeasonalityTests

GOOD, ACCEPTABLE, MILDLY_POOR, POOR = Grade


def at(percent, statistic=1.0):
    return residuals.Test(statistic, percent / 100)


def fit(**failing):
    passing = FitTests(*[at(50)] * 8, Evidence.NONE, trading_day=False, out_of_sample=at(50), outlier_percentage=0)
    return graded(passing._replace(**failing))


@pytest.mark.parametrize(
    ("name", "limits"),
    [
        ("mean", {1: GOOD, 0.1: ACCEPTABLE}),
        ("autocorrelation", {1: GOOD, 0.5: ACCEPTABLE, 0.1: MILDLY_POOR}),
        ("normality", {1: GOOD, 0.1: ACCEPTABLE, 0.05: MILDLY_POOR}),
        ("skewness", {1: GOOD, 0.5: ACCEPTABLE, 0.1: MILDLY_POOR}),
        ("kurtosis", {0.5: GOOD, 0.1: ACCEPTABLE, 0.05: MILDLY_POOR}),
        ("runs", {1: GOOD, 0.5: ACCEPTABLE, 0.1: MILDLY_POOR}),
        ("mean_stability", {1: GOOD, 0.5: ACCEPTABLE, 0.1: MILDLY_POOR}),
        ("variance_stability", {0.5: GOOD, 0.1: ACCEPTABLE}),
        ("out_of_sample", {1: GOOD, 0.1: ACCEPTABLE}),
    ],
)
def test_each_grade_on_both_sides_of_its_limit(name, limits):
    def grades(factor):
        return [getattr(fit(**{name: at(limit * factor)}).grades, name) for limit in limits]

    assert grades(1.01) == list(limits.values())
    assert grades(0.99) == [*list(limits.values())[1:], POOR]


def test_the_share_of_outliers():
    grades = [fit(outlier_percentage=share).overall for share in (4.99, 5, 5.99, 6, 6.99, 7)]
    assert grades == [GOOD, ACCEPTABLE, ACCEPTABLE, MILDLY_POOR, MILDLY_POOR, POOR]


def test_what_is_left_in_the_residuals():
    assert [fit(seasonality=each).grades.seasonality for each in Evidence] == [GOOD, MILDLY_POOR, POOR]
    assert fit(trading_day=True).overall is MILDLY_POOR


def test_a_test_that_was_not_made_does_not_count():
    assert fit(out_of_sample=None, mean_stability=None).overall is GOOD


@pytest.mark.parametrize(
    ("percent", "name", "limit", "worst"),
    [
        (0.01, "normality", 20, POOR),
        (0.01, "kurtosis", 5, POOR),
        (0.01, "variance_stability", 4, POOR),
        (0.07, "normality", 17, MILDLY_POOR),
        (0.07, "kurtosis", 4, MILDLY_POOR),
    ],
)
def test_a_slight_fault_of_shape_is_reprieved_by_one_grade(percent, name, limit, worst):
    assert fit(**{name: at(percent, limit - 0.01)}).overall == worst - 1
    assert fit(**{name: at(percent, limit)}).overall == worst


def test_weak_seasonality_is_reprieved_while_the_variance_ratio_is_small():
    assert fit(seasonality=Evidence.WEAK, variance_stability=at(50, 3.49)).overall is ACCEPTABLE
    assert fit(seasonality=Evidence.WEAK, variance_stability=at(50, 3.5)).overall is MILDLY_POOR
    assert fit(seasonality=Evidence.STRONG).overall is POOR


def test_another_fault_as_bad_bars_the_reprieve():
    assert fit(normality=at(0.01), runs=at(0.2)).overall is MILDLY_POOR
    assert fit(normality=at(0.01), runs=at(0.01)).overall is POOR
    assert fit(normality=at(0.5)).overall is ACCEPTABLE


def test_the_grades_keep_their_names():
    assert [name for name, grade in fit(runs=at(0.01)).named.items() if grade] == ["Randomness of residual sign"]
    assert list(fit(kurtosis=at(0.2), skewness=at(0.01)).named.values()) == [0, 0, 0, 3, 1, 0, 0, 0, 0, 0, 0, 0]


def test_a_series_is_judged_by_two_tests_of_seasonality_and_residuals_by_four():
    peaks = Peaks([], None, has_seasonality=True)
    assert SeasonalityTests(at(1.01), at(1.01), None, peaks).evidence is Evidence.NONE
    assert SeasonalityTests(at(0.99), at(1.01), None, peaks).evidence is Evidence.WEAK
    assert SeasonalityTests(at(0.99), at(0.99), None, peaks).evidence is Evidence.STRONG
    assert SeasonalityTests(at(1.01), at(1.01), at(1.01), peaks).evidence is Evidence.WEAK
    assert SeasonalityTests(at(1.01), at(1.01), at(0.99), peaks).evidence is Evidence.STRONG


@pytest.mark.parametrize(("mean", "variance", "rejected"), [(1.01, 1.01, False), (0.99, 50, True), (50, 0.99, True)])
def test_forecast_errors_differ_if_their_mean_or_their_variance_does(mean, variance, rejected):
    assert OutOfSample(100, 18, 87, at(mean), 1.0, 1.0, at(variance)).rejected == rejected
