import numpy as np
import pytest
from scipy import signal, stats
from statsmodels.regression.linear_model import yule_walker

from tramoseats.diagnostics import spectra, tukey
from tramoseats.diagnostics.spectra import AutoregressiveSpectrum, Peak, Strength
from tramoseats.original.blocks import peak_code, peak_codes

NONE, WEAK, STRONG = Strength


def noise(size, seed=4):
    return np.random.default_rng(seed).standard_normal(size)


def wave(cycles_a_period, size):
    return 2 * np.cos(2 * np.pi * cycles_a_period * np.arange(size)) + noise(size)


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_the_autoregressive_spectrum_is_scipys():
    values = noise(120) + 5
    ar = spectra.yule_walker(values, 30)
    assert -ar[1:] == pytest.approx(yule_walker(values, 30, method="mle")[0])
    cycles = np.arange(61) / 120
    cycles[41:44] = 0.3482 + np.array([-1, 0, 1]) / 120
    cycles[51:54] = 0.432 + np.array([-1, 0, 1]) / 120
    _, response = signal.freqz(1, ar, 2 * np.pi * cycles)
    decibels = spectra.autoregressive_decibels(ar, spectra.REPORT_TRADING_DAYS)
    assert decibels == pytest.approx(20 * np.log10(abs(response)))


def with_rise(point, height):
    """A spectrum of range 10, flat but for this point, its neighbours and a dip."""
    decibels = np.full(61, 3.0)
    decibels[:2] = -2, 8
    decibels[point - 1] = 4
    decibels[point] = 4 + 10 * height
    return decibels


@pytest.mark.parametrize(
    ("limits", "point", "weak", "strong"),
    [
        (spectra.REPORT_LIMITS, 20, 0.0459, 0.1901),
        (spectra.REPORT_LIMITS, 60, 0.1404, 0.3849),
        (spectra.AUTOMATIC_LIMITS, 20, 0.0353, 0.0968),
        (spectra.AUTOMATIC_LIMITS, 60, 0.1224, 0.2243),
    ],
)
def test_autoregressive_peaks_on_both_sides_of_their_limits(limits, point, weak, strong):
    heights = weak - 1e-5, weak + 1e-5, strong - 1e-5, strong + 1e-5
    found = [AutoregressiveSpectrum(with_rise(point, height), limits).strength(point) for height in heights]
    assert found == [NONE, WEAK, WEAK, STRONG]


def test_a_rise_below_the_median_is_no_peak():
    decibels = np.zeros(61)
    decibels[19:22] = -10, -1, -10
    assert AutoregressiveSpectrum(decibels, spectra.REPORT_LIMITS).strength(20) is NONE


def test_a_low_ordinate_may_be_compared_with_its_right_neighbour_alone():
    decibels = with_rise(20, 0.03)
    assert AutoregressiveSpectrum(decibels, spectra.AUTOMATIC_LIMITS, one_sided_below=4.2).strength(20) is NONE
    assert AutoregressiveSpectrum(decibels, spectra.AUTOMATIC_LIMITS, one_sided_below=4.4).strength(20) is WEAK


@pytest.mark.parametrize(
    ("window", "inner", "last"),
    [
        (tukey.WINDOW_120, (7.184, 21.44705), (3.9924, 11.8503)),
        (tukey.WINDOW_112, (7.509, 21.95745), (4.1016, 12.09355)),
        (tukey.WINDOW_79, (6.35251, 19.6308), (2.29316, 6.55412)),
        (tukey.WINDOW_44, (16.08815, 41.0585), (7.97005, 21.47445)),
    ],
)
def test_tukeys_ratios_and_their_freedom_for_200_values(window, inner, last):
    values, lags = noise(200), window.lags
    weighted = np.correlate(values, values, "full")[199 - lags : 200 + lags] * signal.windows.hann(2 * lags + 1)
    ordinates = np.cos(2 * np.pi * np.outer(np.arange(12), np.arange(-lags, lags + 1)) / lags) @ weighted
    spectrum = tukey.TukeySpectrum(values, window)
    assert spectrum.inner_p_value(10) == pytest.approx(stats.f.sf(ordinates[10] / ordinates[[9, 11]].mean(), *inner))
    assert spectrum.last_p_value(10) == pytest.approx(stats.f.sf(ordinates[10] / ordinates[9], *last))


def test_tukeys_peaks_are_weak_at_ten_per_cent_and_strong_at_one():
    assert [spectra.tukey_strength(p) for p in (0.101, 0.099, 0.0101, 0.0099)] == [NONE, WEAK, WEAK, STRONG]


def parsed(codes):
    return [Peak(Strength("-aA".index(code[0])), Strength("-tT".index(code[1]))) for code in codes.split()]


@pytest.mark.parametrize(
    ("codes", "frequency", "seasonal"),
    [
        ("a- -t a- -- -- -t", 12, True),
        ("a- -t a- -- -- --", 12, True),
        ("a- -t -- -- -- a-", 12, False),
        ("AT -t -- -- -- a-", 12, True),
        ("AT -t -- -- -- --", 12, True),
        ("AT -- -- -- -- -t", 12, False),
        ("AT -- -- -- -- AT", 12, True),
        ("At aT -- -- -- --", 12, False),
        ("AT -- -- -- -- --", 12, False),
        ("AT --", 4, True),
        ("-- AT", 4, False),
        ("a- -t", 4, True),
        ("a- -t a-", 6, True),
        ("-- AT --", 6, False),
        ("a-", 2, True),
        ("--", 3, False),
    ],
)
def test_how_many_peaks_make_seasonality(codes, frequency, seasonal):
    assert spectra.shows_seasonality(parsed(codes), frequency, WEAK) == seasonal
    assert " ".join(map(peak_code, parsed(codes))) == codes


def test_of_residuals_only_strong_peaks_count():
    assert not spectra.shows_seasonality(parsed("at at at at A- -T"), 12, STRONG)
    assert spectra.shows_seasonality(parsed("A- -T A- -- -- --"), 12, STRONG)


@pytest.mark.parametrize(
    ("frequency", "cycles", "size"),
    [*((12, cycles, 240) for cycles in range(1, 7)), (12, 2, 110), (4, 1, 160), (6, 1, 160), (6, 2, 160)],
)
def test_a_wave_peaks_at_its_own_frequency_alone(frequency, cycles, size):
    peaks = spectra.spectral_peaks(wave(cycles / frequency, size), frequency).seasonal
    assert len(peaks) == frequency // 2
    assert [number for number, peak in enumerate(peaks, 1) if peak.autoregressive is STRONG and peak.tukey] == [cycles]


def test_a_trading_day_wave_is_found():
    assert spectra.spectral_peaks(wave(0.3482, 240), 12).has_trading_day
    assert not spectra.spectral_peaks(wave(1 / 3, 240), 12).has_trading_day


@pytest.mark.parametrize(("frequency", "fewest"), [(12, 80), (4, 60)])
def test_a_short_series_is_not_tested(frequency, fewest):
    assert peak_codes(spectra.spectral_peaks(noise(fewest - 1), frequency)) == ["nc"] * 6
    assert spectra.spectral_peaks(noise(fewest), frequency).seasonal


@pytest.mark.parametrize("frequency", [4, 12])
def test_the_automatic_test_tells_a_pattern_from_noise(frequency):
    pattern = np.tile(stats.zscore(np.arange(frequency)), 20)
    assert spectra.has_seasonal_peaks(pattern + noise(len(pattern)), frequency, log=False)
    assert not spectra.has_seasonal_peaks(noise(len(pattern)), frequency, log=False)


@pytest.mark.parametrize("frequency", [4, 12])
def test_the_trading_day_frequency_is_the_weeks_alias_and_each_moved_point_the_nearest_to_its_own(frequency):
    main, *others = spectra.AUTOMATIC_TRADING_DAYS[frequency]
    assert main.radians == pytest.approx(2 * np.pi * (365.25 / frequency / 7 % 1), abs=2e-4)
    assert [round(each.radians / np.pi * 60) for each in others] == [each.point for each in others]


@pytest.mark.parametrize(("frequency", "order"), [(12, 30), (4, 10)])
def test_the_automatic_tests_autoregression_is_that_of_least_squares_over_thirty_months(monkeypatch, frequency, order):
    polynomials, decibels = [], spectra.autoregressive_decibels
    monkeypatch.setattr(
        spectra, "autoregressive_decibels", lambda ar, moved: polynomials.append(ar) or decibels(ar, moved)
    )
    values = noise(200)
    spectra.has_seasonal_peaks(values, frequency, log=True)
    windows = np.lib.stride_tricks.sliding_window_view(values, order + 1)[:, ::-1]
    assert -polynomials[0][1:] == pytest.approx(np.linalg.lstsq(windows[:, 1:], windows[:, 0])[0], abs=0.03)
