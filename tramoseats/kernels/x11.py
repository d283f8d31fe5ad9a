"""The loops of X-11 (Ladiray and Quenneville 2001): moving averages, mean changes and extreme values."""

from __future__ import annotations

import numpy as np

from tramoseats.spec.series import Array

from .cython import compiled

if not compiled:
    from math import fabs, sqrt

    from tramoseats.kernels.arrays import Flag, Index, Matrix, Vector
    from tramoseats.kernels.scratch import scratch_vector


def mean_of_period(values: Vector, position: Index, step: Index) -> float:
    """Of all values that lie a multiple of `step` from this position."""
    total: float = 0.0
    count: Index = 0
    other: Index = position % step
    while other < len(values):
        total += values[other]
        count += 1
        other += step
    return total / count


def moving_average(values: Vector, step: Index, weights: Matrix, fewest: Index) -> Array:
    """Over values `step` apart.

    Row k of `weights` serves a point with k values between it and the nearer end, and lists the weights from that end
    inwards. The last row is the symmetric average. A point that is near both ends, or that is one of fewer than
    `fewest` values, gets their plain mean.
    """
    half: Index = weights.shape[0] - 1
    if step < 1 or weights.shape[1] != 2 * half + 1:
        raise ValueError("moving_average: the weights do not make a symmetric average and its ends")
    result = np.empty(len(values))
    out: Vector = result
    for first in range(min(step, len(values))):
        count: Index = (len(values) - 1 - first) // step + 1
        for earlier in range(count):
            t: Index = first + earlier * step
            later: Index = count - 1 - earlier
            if max(earlier, later) < half or count < fewest:
                out[t] = mean_of_period(values, t, step)
                continue
            row: Index = min(earlier, later, half)
            inwards: Index = step if earlier <= later else -step
            total: float = 0.0
            for term in range(row + half + 1):
                total += weights[row, term] * values[t + (term - row) * inwards]
            out[t] = total
    return result


def annual_average(values: Vector, period: Index) -> Array:
    """The centred 2x12 or 2x4 average. Its first and last value stand in for the half years that it cannot reach."""
    if period < 2 or len(values) <= period:
        raise ValueError("annual_average: the values must cover more than a year")
    half: Index = period // 2
    result = np.empty(len(values))
    out: Vector = result
    for t in range(len(values)):
        middle: Index = min(max(t, half), len(values) - 1 - half)
        total: float = (values[middle - half] + values[middle + half]) / 2
        for other in range(middle - half + 1, middle + half):
            total += values[other]
        out[t] = total / period
    return result


def change(earlier: float, later: float, relative: bool) -> float:
    if relative:
        return fabs(later - earlier) / earlier
    return fabs(later - earlier)


def mean_change(values: Vector, lag: Index, relative: Flag) -> float:
    """The mean of |x(t) − x(t − lag)|, or of that over x(t − lag)."""
    if not 0 < lag < len(values):
        raise ValueError("mean_change: the lag must lie within the values")
    total: float = 0.0
    for t in range(lag, len(values)):
        total += change(values[t - lag], values[t], relative)
    return total / (len(values) - lag)


def continued_averages(si: Vector, first: Index, period: Index, out: Vector) -> None:
    """One period's plain averages over seven years. Beyond either end, the mean of the nearest three years stands in."""
    years: Index = (len(si) - 1 - first) // period + 1
    last: Index = first + (years - 1) * period
    before: float = (si[first] + si[first + period] + si[first + 2 * period]) / 3
    after: float = (si[last - 2 * period] + si[last - period] + si[last]) / 3
    for year in range(years):
        total: float = 0.0
        for other in range(year - 3, year + 4):
            if other < 0:
                total += before
            elif other >= years:
                total += after
            else:
                total += si[first + other * period]
        out[first + year * period] = total / 7


def yearly_changes(si: Vector, period: Index, relative: Flag) -> list[tuple[int, float, float]]:
    """For each period: the number of year-to-year changes, their sum in the irregular, and that in the seasonal.

    The seasonal is the `continued_averages` of the SI values here, and the irregular what it leaves of them.
    """
    if period < 1 or len(si) < 3 * period:
        raise ValueError("yearly_changes: the values must cover three years")
    seasonal: Vector = scratch_vector(len(si))
    irregular: Vector = scratch_vector(len(si))
    for first in range(period):
        continued_averages(si, first, period, seasonal)
    for t in range(len(si)):
        irregular[t] = si[t] / seasonal[t] if relative else si[t] - seasonal[t]
    sums = []
    for first in range(period):
        count: Index = (len(si) - 1 - first) // period
        in_irregular: float = 0.0
        in_seasonal: float = 0.0
        for year in range(count):
            earlier: Index = first + year * period
            in_irregular += change(irregular[earlier], irregular[earlier + period], relative)
            in_seasonal += change(seasonal[earlier], seasonal[earlier + period], relative)
        sums.append((count, in_irregular, in_seasonal))
    return sums


def root_mean_square(distances: Vector, limits: Vector, first: Index, stop: Index) -> float:
    """Of the distances in this span that are within their limits."""
    squares: float = 0.0
    count: Index = 0
    for t in range(first, stop):
        if distances[t] <= limits[t]:
            squares += distances[t] * distances[t]
            count += 1
    return sqrt(squares / max(count, 1))


def five_year_deviations(distances: Vector, limits: Vector, lead: Index, period: Index, out: Vector) -> None:
    """For each date, over the five calendar years centred on its own. `lead` values precede the first whole year.

    The first two whole years, and a part year before them, share the first five whole years with that part.
    Likewise at the end. With fewer than five whole years, all values make one window.
    """
    size: Index = len(distances)
    whole_years: Index = (size - lead) // period
    if whole_years < 5:
        out[:] = root_mean_square(distances, limits, 0, size)
        return
    out[: lead + 2 * period] = root_mean_square(distances, limits, 0, lead + 5 * period)
    for year in range(2, whole_years - 2):
        begins: Index = lead + year * period
        out[begins : begins + period] = root_mean_square(distances, limits, begins - 2 * period, begins + 3 * period)
    last_two_begin: Index = lead + (whole_years - 2) * period
    out[last_two_begin:] = root_mean_square(distances, limits, last_two_begin - 3 * period, size)


def irregular_weights(distances: Vector, lead: Index, period: Index, lower: float, upper: float) -> Array:
    """From the irregular's distances to 0 or 1: 1 within `lower` standard deviations, 0 beyond `upper`, linear between.

    The deviations are taken twice, the second time without the values beyond the upper limit.
    """
    if not 0 <= lead < period <= len(distances):
        raise ValueError("irregular_weights: the values must cover a year")
    deviations: Vector = scratch_vector(len(distances))
    limits: Vector = scratch_vector(len(distances))
    five_year_deviations(distances, distances, lead, period, deviations)  # with limits that keep every value
    for t in range(len(distances)):
        limits[t] = upper * deviations[t]
    five_year_deviations(distances, limits, lead, period, deviations)

    result = np.empty(len(distances))
    weights: Vector = result
    for t in range(len(distances)):
        if distances[t] <= lower * deviations[t] or deviations[t] == 0.0:
            weights[t] = 1.0
        else:
            weights[t] = max((upper - distances[t] / deviations[t]) / (upper - lower), 0.0)
    return result


def count_full_weights(weights: Vector, position: Index, step: Index) -> Index:
    """Beyond this position, in steps that may be negative."""
    count: Index = 0
    other: Index = position + step
    while 0 <= other < len(weights):
        if weights[other] == 1.0:
            count += 1
        other += step
    return count


def sum_of_neighbours(values: Vector, weights: Vector, position: Index, step: Index, wanted: Index) -> float:
    """Of the nearest `wanted` values of full weight beyond this position."""
    total: float = 0.0
    other: Index = position + step
    while wanted > 0 and 0 <= other < len(values):
        if weights[other] == 1.0:
            total += values[other]
            wanted -= 1
        other += step
    return total


def with_extremes_replaced(values: Vector, weights: Vector, period: Index, neighbours: Index) -> Array:
    """A value of weight w < 1 becomes (w value + its nearest full-weight neighbours of that period) / (w + neighbours).

    Half of them are taken from each side, as far as there are any. If a period has too few, its plain mean stands in.
    """
    if period < 1 or len(weights) != len(values):
        raise ValueError("with_extremes_replaced: each value needs a weight")
    result = np.array(values)
    out: Vector = result
    for t in range(len(values)):
        if weights[t] == 1.0:
            continue
        earlier: Index = count_full_weights(weights, t, -period)
        later: Index = count_full_weights(weights, t, period)
        if earlier + later < neighbours:
            out[t] = mean_of_period(values, t, period)
            continue
        from_earlier: Index = min(earlier, max(neighbours // 2, neighbours - later))
        total: float = weights[t] * values[t]
        total += sum_of_neighbours(values, weights, t, -period, from_earlier)
        total += sum_of_neighbours(values, weights, t, period, neighbours - from_earlier)
        out[t] = total / (weights[t] + neighbours)
    return result
