"""The loops of X-11 (Ladiray and Quenneville 2001): moving averages with end weights, and replaced extremes."""

from __future__ import annotations

import cython
import numpy as np

from tramoseats.spec.series import Array

if not cython.compiled:
    from tramoseats.kernels.arrays import Index, Matrix, Vector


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
    for t in range(len(values)):
        earlier: Index = t // step
        later: Index = (len(values) - 1 - t) // step
        if max(earlier, later) < half or earlier + later + 1 < fewest:
            out[t] = mean_of_period(values, t, step)
            continue
        row: Index = min(earlier, later, half)
        inwards: Index = step if earlier <= later else -step
        total: float = 0.0
        for term in range(row + half + 1):
            total += weights[row, term] * values[t + (term - row) * inwards]
        out[t] = total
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
