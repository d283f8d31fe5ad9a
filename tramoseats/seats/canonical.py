"""The canonical decomposition of an ARIMA model (Burman 1980; Hillmer and Tiao 1982). Variances are in units of its own."""

from typing import Literal, TypeAlias

import numpy as np

from tramoseats.arima.model import Arima
from tramoseats.arima.polynomials import ONE, add_symmetric, multiply, squared_gain
from tramoseats.base.lazy import lazy
from tramoseats.kernels.extraction import spectral_minimum
from tramoseats.kernels.linear import partial_fractions
from tramoseats.seats.allocation import Autoregression, allocate
from tramoseats.seats.factorization import factorize
from tramoseats.spec.seats import RootAllocation
from tramoseats.spec.series import Array

Name: TypeAlias = Literal["trend", "seasonal", "transitory", "irregular", "adjusted"]
WHITE = Autoregression(ONE, ONE)
NEGLIGIBLE_VARIANCE = 1e-10


class Component:
    """A process with the pseudo-spectrum numerator / denominator, two symmetric polynomials."""

    def __init__(self, autoregression: Autoregression, numerator: Array) -> None:
        self.stationary_ar, self.differences = autoregression
        self.ar, self.numerator = autoregression.whole, numerator
        self.denominator = squared_gain(self.ar)

    def __add__(self, other: "Component") -> "Component":
        autoregression = Autoregression(
            multiply(self.stationary_ar, other.stationary_ar), multiply(self.differences, other.differences)
        )
        crossed = multiply(self.numerator, other.denominator), multiply(other.numerator, self.denominator)
        return Component(autoregression, add_symmetric(*crossed))

    @lazy
    def _factor(self) -> tuple[Array, float]:
        return factorize(self.numerator)

    @property
    def ma(self) -> Array:
        return self._factor[0]

    @property
    def variance(self) -> float:
        return self._factor[1]

    @property
    def factorization_error(self) -> float:
        return float((add_symmetric(self.numerator, -self.variance * squared_gain(self.ma)) ** 2).sum())


NOTHING = Component(WHITE, np.zeros(1))


class Canonical:
    """`parts` holds the components that exist, of trend, seasonal, transitory and irregular."""

    def __init__(self, ar: Array, ma: Array, parts: dict[Name, Component], trading_day: bool) -> None:
        self.ar, self.ma, self.parts, self.trading_day = ar, ma, parts, trading_day
        self._rests: dict[Name, Component] = {}

    @property
    def irregular_variance(self) -> float:
        return float(self.parts["irregular"].numerator[0])

    @property
    def admissible(self) -> bool:
        return self.irregular_variance >= -NEGLIGIBLE_VARIANCE

    def __getitem__(self, name: Name) -> Component:
        return self.rest("seasonal") if name == "adjusted" else self.parts.get(name, NOTHING)

    def rest(self, name: Name) -> Component:
        """The sum of all the other components."""
        if name == "adjusted":
            return self["seasonal"]
        if name not in self._rests:
            others = [part for other, part in self.parts.items() if other != name] or [NOTHING]
            self._rests[name] = sum(others[1:], others[0])
        return self._rests[name]

    def with_noise(self) -> "Canonical":
        """The model plus just enough white noise to be admissible."""
        signal = self.rest("irregular") + Component(WHITE, np.array([1e-9]))
        parts = {
            name: Component(Autoregression(part.stationary_ar, part.differences), part.numerator / signal.variance)
            for name, part in self.parts.items()
        }
        parts["irregular"] = Component(WHITE, np.array([1e-9 / signal.variance]))
        return Canonical(self.ar, signal.ma, parts, self.trading_day)


def trimmed(polynomial: Array) -> Array:
    """Without the zeros that fixed coefficients leave at its end."""
    return polynomial if polynomial[-1] else polynomial[: np.flatnonzero(polynomial)[-1] + 1]


def canonical_decomposition(model: Arima, rule: RootAllocation) -> Canonical:
    """Partial fractions of the pseudo-spectrum, each of which gives up its minimum to the irregular."""
    trend, seasonal, transitory, trading_day = allocate(model, rule)
    candidates: dict[Name, Autoregression] = {"trend": trend, "seasonal": seasonal, "transitory": transitory}
    parts = {name: Component(each, ONE) for name, each in candidates.items() if len(each[0]) + len(each[1]) > 2}
    ma, denominators = trimmed(model.ma), [part.denominator for part in parts.values()]
    cofactors = [multiply(*denominators[:i], *denominators[i + 1 :]) for i in range(len(parts) + 1)]
    terms = [len(part.ar) - 1 for part in parts.values()]
    *numerators, quotient = partial_fractions(squared_gain(ma), cofactors, [*terms, max(len(ma) - sum(terms), 0)])
    for part, numerator in zip(parts.values(), numerators, strict=True):
        part.numerator = numerator
    noise = float(quotient[0])
    if len(quotient) > 1:
        noise, excess = 0.0, Component(WHITE, quotient)
        parts["transitory"] = parts["transitory"] + excess if "transitory" in parts else excess
    for part in parts.values():
        minimum = spectral_minimum(part.numerator, part.denominator)
        part.numerator = add_symmetric(part.numerator, -minimum * part.denominator)
        noise += minimum
    parts["irregular"] = Component(WHITE, np.array([noise]))
    return Canonical(trimmed(model.full_ar), ma, parts, trading_day)
