"""The ARMA orders: a search by Hannan-Rissanen BIC, leaning to small and balanced models (Gómez 1998)."""

import math
from collections.abc import Iterable
from itertools import product

from tramoseats.kernels.rissanen import HannanRissanen
from tramoseats.spec.model import Orders
from tramoseats.spec.series import Array
from tramoseats.spec.tramo import Identification
from tramoseats.tramo.automatic.fitting import LONGEST_AUTOREGRESSION, room_for_regressions
from tramoseats.tramo.problem import Journal

FINALISTS = 5
# What a finalist's BIC may exceed the holder's by, if it is better balanced, otherwise neater, or has a shorter AR part.
BALANCE_MARGIN, NEATNESS_MARGIN, SHORTER_AR_MARGIN = 0.01, 0.0025, 0.0075


def largest_regular_order(period: int, limit: int = 3) -> int:
    """Regular lags must stay below the seasonal one."""
    return min(limit, period - 1) if period > 1 else limit


class _Scores(dict[Orders, float]):
    """The BIC of each model tried; infinite if it is rejected."""

    def __init__(self, values: Array, period: int, largest: Orders) -> None:
        self._regressions = HannanRissanen(values, period, largest, LONGEST_AUTOREGRESSION)
        self._penalty = math.log(len(values)) / len(values)

    def __missing__(self, orders: Orders) -> float:
        variance = self._regressions.residual_variance(orders)
        bic = self[orders] = math.log(variance) + orders.coefficient_count * self._penalty if variance > 0 else math.inf
        return bic

    def ranked(self, candidates: Iterable[Orders]) -> list[Orders]:
        return sorted([orders for orders in candidates if self[orders] < math.inf], key=self.__getitem__)


def _first_with_coefficients(ranked: list[Orders]) -> Orders:
    return next((orders for orders in ranked if orders.coefficient_count), ranked[0])


def _margin(holder: Orders, challenger: Orders, second: bool) -> list[float]:
    """The margins under which the challenger may displace the holder."""

    def shape(orders: Orders) -> tuple[int, int, int, int]:
        p, d, q, bp, bd, bq = orders
        return p + q, bp + bq, abs(p + d - q), abs(bp + bd - bq)

    size, seasonal_size, imbalance, seasonal_imbalance = shape(holder)
    new_size, new_seasonal_size, new_imbalance, new_seasonal_imbalance = shape(challenger)
    same, same_seasonal = new_size == size, new_seasonal_size == seasonal_size
    neater = (
        new_imbalance == new_seasonal_imbalance == 0
        or (same_seasonal and new_size > size and new_imbalance == 0)
        or (same_seasonal and 0 < new_size < size)
        or (same_seasonal and size == 0 and new_size == 1 and second)
        or (same and new_seasonal_size > seasonal_size and new_seasonal_imbalance == 0)
        or (same and 0 < new_seasonal_size < seasonal_size)
    )
    balanced = same and same_seasonal and (new_imbalance < imbalance or new_seasonal_imbalance < seasonal_imbalance)
    shorter = same_seasonal and challenger.p < holder.p and challenger.q == holder.q and new_size > 0
    offers = ((balanced, BALANCE_MARGIN), (neater, NEATNESS_MARGIN), (shorter, SHORTER_AR_MARGIN))
    return [margin for applies, margin in offers if applies]


def _pick(finalists: list[Orders], scores: _Scores) -> Orders:
    best = scores[finalists[0]]
    spread = scores[finalists[-1]] - best
    scale = 1 / 16 if spread < 0.003 else 1 / 4 if spread < 0.03 else 1.0
    holder, spent = 0, 0.0
    for rank, challenger in enumerate(finalists[1:], 1):
        excess = scores[challenger] - scores[finalists[holder]]
        if any(excess < scale * margin - spent for margin in _margin(finalists[holder], challenger, rank == 1)):
            holder = rank
            spent += scores[challenger] - best
    return _first_with_coefficients(finalists[holder:])


def choose_arma_orders(
    values: Array, current: Orders, period: int, seasonal: bool, spec: Identification, journal: Journal
) -> Orders | None:
    """For differenced `values` that are free of regression effects. None if no candidate can be fitted."""
    d, bd = current.d, current.bd
    limit = largest_regular_order(period, spec.max_regular_order)
    while limit and not room_for_regressions(
        Orders(limit, d, limit, (1 - bd) * seasonal, bd, int(seasonal)), period, len(values)
    ):
        limit -= 1
    if limit <= 0:
        return None
    seasonal_limit = spec.max_seasonal_order * seasonal
    scores = _Scores(values, period, Orders(3, d, limit, seasonal_limit, bd, seasonal_limit))

    def seasonal_stage(p: int, q: int) -> list[Orders]:
        return scores.ranked(Orders(p, d, q, bp, bd, bq) for bp, bq in product(range(seasonal_limit + 1), repeat=2))

    first = seasonal_stage(3, 0) if seasonal else []
    bp, bq = (first[0].bp, first[0].bq) if first else (int(seasonal), 0)
    second = scores.ranked(Orders(p, d, q, bp, bd, bq) for p, q in product(range(limit + 1), repeat=2))
    if not second:
        return None
    chosen = _first_with_coefficients(second)
    finalists = second
    if seasonal:
        third = seasonal_stage(chosen.p, chosen.q)
        finalists = scores.ranked(dict.fromkeys((first if limit == 3 else []) + second + third))[:FINALISTS]
        chosen = _pick(finalists, scores)
    for orders in finalists[:FINALISTS]:
        outcome = "chosen" if orders == chosen else "passed over"
        journal.decide("orders", f"BIC of {orders}", outcome, scores[orders], scores[finalists[0]])
    return chosen
