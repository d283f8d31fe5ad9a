"""The orders of differencing and the mean, from the unit roots of small fitted models (Tiao and Tsay 1983)."""

import math
from typing import Literal, NamedTuple

import numpy as np

from tramoseats.arima.estimation import Estimator
from tramoseats.arima.model import Arima
from tramoseats.arima.polynomials import difference, differencing, inverse_roots
from tramoseats.arima.starting import default_model, hannan_rissanen
from tramoseats.kernels.likelihood import fast_residuals
from tramoseats.kernels.moments import centred
from tramoseats.spec.model import ModelSpec, Orders
from tramoseats.spec.series import Array
from tramoseats.spec.tramo import EstimationSpec, Identification
from tramoseats.tramo.automatic.fitting import LONGEST_AUTOREGRESSION, TESTING_TOLERANCE
from tramoseats.tramo.problem import Journal

MAX_D, MAX_BD = 2, 1
SECOND_STEP_FITS = 6
EXPLOSIVE, FAR_EXPLOSIVE = 1.02, 1.12
NEARLY_UNIT = 0.9
MEAN_T_BY_LENGTH = ((80, 1.96), (155, 1.98), (230, 2.1), (320, 2.3), (math.inf, 2.5))
METHODS: dict[Literal["exact", "unconditional"], EstimationSpec] = {
    "exact": EstimationSpec(),
    "unconditional": EstimationSpec(method="unconditional"),
}


class Differencing(NamedTuple):
    d: int
    bd: int
    mean: bool
    complex_unit_roots: bool


def positive_roots(coefficients: tuple[float, ...], imaginary_limit: float) -> list[float]:
    """Moduli of the inverse roots that lie at, or very near, frequency zero."""
    return [abs(root) for root in inverse_roots(coefficients) if root.real > 0 and abs(root.imag) <= imaginary_limit]


class UnitRootSearch:
    def __init__(self, values: Array, period: int, seasonal: bool, spec: Identification, journal: Journal) -> None:
        self._values, self._period, self._seasonal, self._spec, self._journal = values, period, seasonal, spec, journal

    def run(self, d: int, bd: int) -> Differencing:
        """From these orders upwards."""
        first = self._first_fit(d, bd)
        regular, largest_regular = self._count_unit_roots("regular", first.phi)
        seasonal, largest_seasonal = self._count_unit_roots("seasonal", first.bphi)
        d, bd = min(d + regular, MAX_D), min(bd + seasonal, MAX_BD)
        d, bd, last = self._second_step(d, bd, largest_regular, largest_seasonal)
        complex_roots = self._spec.complex_unit_roots and self._has_complex_unit_roots(d, bd)
        return Differencing(d, bd, self._has_mean(d, bd, last), complex_roots)

    def _differenced(self, d: int, bd: int) -> Array:
        return difference(self._values, differencing(d, bd, self._period))

    def _regressions(self, orders: Orders) -> Arima | None:
        return hannan_rissanen(
            centred(self._differenced(orders.d, orders.bd)), orders, self._period, LONGEST_AUTOREGRESSION
        )

    def _optimize(self, orders: Orders, start: Arima | None, method: Literal["exact", "unconditional"]) -> Arima:
        values = self._differenced(orders.d, orders.bd)
        estimator = Estimator(
            np.array([np.ones(len(values)), values]), ModelSpec(orders), self._period, METHODS[method]
        )
        return estimator.converge(
            start.stabilized() if start else default_model(orders, self._period), TESTING_TOLERANCE
        ).model

    def _mixed(self, d: int, bd: int) -> Orders:
        return Orders(1, d, 1, int(self._seasonal), bd, int(self._seasonal))

    def _first_fit(self, d: int, bd: int) -> Arima:
        orders = (
            self._mixed(d, bd) if d or bd else Orders(1 if self._period == 2 else 2, 0, 0, int(self._seasonal), 0, 0)
        )
        model = None if self._spec.exact_unit_roots else self._regressions(orders)
        if model and model.stable:
            return model
        if model and orders.p == 1 and max(map(abs, model.phi + model.bphi)) <= EXPLOSIVE:
            return model.stabilized()
        return self._optimize(orders, None, "exact" if d or bd else "unconditional")

    def _count_unit_roots(self, kind: str, coefficients: tuple[float, ...]) -> tuple[int, float]:
        """Also returns the largest of the other positive roots."""
        limit = self._spec.first_unit_root_limit
        moduli = positive_roots(coefficients, 0.05)
        count = sum(modulus >= limit for modulus in moduli)
        if coefficients:
            outcome = f"{count} {kind} difference(s)"
            self._journal.decide("differencing", f"largest {kind} AR root", outcome, max(moduli, default=0.0), limit)
        return count, max([modulus for modulus in positive_roots(coefficients, 0.02) if modulus < limit], default=0.0)

    def _judge_pair(self, kind: str, ar: float, ma: float, cancellation: float) -> tuple[bool, bool]:
        """Whether an ARMA(1,1) factor asks for a difference, and whether it is explosive."""
        limit = self._spec.second_unit_root_limit - 0.005
        unit_root = limit <= -ar <= EXPLOSIVE and abs(ar - ma) > cancellation
        outcome = (
            "unit root" if unit_root else "cancels with the MA root" if limit <= -ar <= EXPLOSIVE else "no unit root"
        )
        self._journal.decide("differencing", f"{kind} AR root of the mixed model", outcome, -ar, limit)
        return unit_root, EXPLOSIVE < -ar <= 2 - limit or abs(ar) > FAR_EXPLOSIVE

    def _second_step(self, d: int, bd: int, largest_regular: float, largest_seasonal: float) -> tuple[int, int, Arima]:
        wants_likelihood = False
        for attempt in range(1, SECOND_STEP_FITS + 1):
            orders = self._mixed(d, bd)
            model = self._regressions(orders)
            by_likelihood = wants_likelihood or model is None or self._spec.exact_unit_roots
            if by_likelihood or model is None:
                model = self._optimize(orders, model, "exact")
            cancellation = self._spec.cancellation_limit - 0.002 * attempt
            regular, explosive = self._judge_pair("regular", model.phi[0], model.theta[0], cancellation)
            seasonal = False
            if self._seasonal:
                seasonal, also_explosive = self._judge_pair("seasonal", model.bphi[0], model.btheta[0], cancellation)
                seasonal, explosive = seasonal and bd == 0, explosive or also_explosive
            wants_likelihood = explosive and not seasonal
            if attempt == 1 and not (d or bd or regular or seasonal):
                pairs = zip(model.phi + model.bphi, model.theta + model.btheta, strict=True)
                cancelled = any(abs(ar - ma) < cancellation for ar, ma in pairs)
                if cancelled and max(largest_regular, largest_seasonal) >= NEARLY_UNIT:
                    regular = largest_regular > largest_seasonal
                    seasonal, wants_likelihood = not regular, False
            proposed = regular or seasonal
            if regular and seasonal:
                regular = model.phi[0] < model.bphi[0] if by_likelihood else largest_regular > largest_seasonal
                seasonal = not regular and (by_likelihood or largest_seasonal > 0)
            if not (proposed or explosive) or d + regular > MAX_D:
                break
            d, bd = d + regular, bd + seasonal
        assert model is not None
        return d, bd, model

    def _has_complex_unit_roots(self, d: int, bd: int) -> bool:
        model = self._regressions(Orders(2, d, 0, int(self._seasonal), bd, 0))
        modulus = max(
            [abs(root) for root in inverse_roots(model.phi if model else ()) if abs(root.imag) > 0.05], default=0.0
        )
        found = modulus >= self._spec.first_unit_root_limit
        outcome = "kept as an AR(2) factor" if found else "none"
        self._journal.decide("differencing", "complex AR roots", outcome, modulus, self._spec.first_unit_root_limit)
        return found

    def _has_mean(self, d: int, bd: int, last: Arima) -> bool:
        values = self._differenced(d, bd)
        if d or bd:
            model = last if last.stable else last.stabilized()
            values = fast_residuals(model.ar, model.ma, values)
        average = float(values.sum()) / len(values)
        deviations = values - average
        t = abs(average) * len(values) / max(math.sqrt(deviations @ deviations), 1e-300)
        limit = next(limit for length, limit in MEAN_T_BY_LENGTH if len(self._values) <= length)
        outcome = f"d={d}, bd={bd}, {'with' if t > limit else 'no'} mean"
        self._journal.decide("differencing", "|t| of the differenced series' mean", outcome, t, limit)
        return t > limit
