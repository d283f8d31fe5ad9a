"""A series' components by the exact Wiener-Kolmogorov filter, in Burman's (1980) form."""

from functools import reduce
from operator import add

import numpy as np

from tramoseats.arima.polynomials import difference, multiply, squared_gain
from tramoseats.kernels.extraction import divided_by_leads, two_sided_sums
from tramoseats.kernels.linear import split_two_sided
from tramoseats.seats.canonical import Canonical, Name
from tramoseats.seats.filtering import Filtered
from tramoseats.spec.series import Array


def extract(filtered: Filtered, canonical: Canonical, horizon: int) -> tuple[Array, dict[Name, Array]]:
    """The series, and each of its components but the irregular, over the sample and the horizon.

    A component with the spectrum's numerator N has the filter N |Φ_rest|² / |θ|². It is split into a(B)/θ(B) and
    F b(F)/θ(F), and each half is a recursion on the series extended both ways.

    Every filter but the trend's holds the trend's differences, so they are taken first and the trend is what is left.
    Dividing the series itself by θ would lose all digits where θ nearly cancels them. The mean ends up in the trend,
    which a stationary series is given for that purpose.
    """
    ma, trend = canonical.ma, canonical["trend"]
    count = len(filtered.values) + horizon
    margin = 2 * (len(canonical.ar) + len(ma))
    lost = len(trend.differences) - 1
    backcasts, forecasts = filtered.backcasts(margin + lost), filtered.forecasts(horizon + margin)
    series = np.concatenate((filtered.values, forecasts[:horizon]))

    # With its mean taken out, the differenced series goes on at both ends as the other AR factors dictate.
    mean = filtered.mean / sum(canonical["seasonal"].differences.tolist())
    detrended = difference(np.concatenate((backcasts, filtered.values, forecasts)), trend.differences) - mean
    other_ar = multiply(trend.stationary_ar, canonical["seasonal"].ar, canonical["transitory"].ar)
    over_leads = divided_by_leads(other_ar, ma, detrended)
    over_lags = divided_by_leads(other_ar, ma, detrended[::-1].copy())[::-1].copy()

    others = {name: part for name, part in canonical.parts.items() if name != "trend"}
    trend_stationary_gain = squared_gain(trend.stationary_ar)
    components: dict[Name, Array] = {}
    for name, part in others.items():
        rest = [other.denominator for other in others.values() if other is not part]
        symmetric = multiply(part.numerator, trend_stationary_gain, *rest)
        # The differences in B have been taken, and those in F remain.
        past, future = split_two_sided(multiply(symmetric, trend.differences), len(symmetric) // 2, ma, ma)
        components[name] = two_sided_sums(past, over_lags, future, over_leads, margin, count)

    if "trend" in canonical.parts:
        components["trend"] = series - reduce(add, components.values())
    else:
        components["trend"] = np.full(count, mean)
    del components["irregular"]
    return series, components
