"""Spectra and filter gains of the components, at given frequencies in radians."""

import numpy as np

from tramoseats.arima.polynomials import squared_gain
from tramoseats.seats.canonical import Component
from tramoseats.seats.estimators import Estimator
from tramoseats.spec.series import Array

POLE = 1e-13


def cosine_values(symmetric: Array, frequencies: Array) -> Array:
    """By Clenshaw's rule."""
    twice_cosine, middle = 2 * np.cos(frequencies), len(symmetric) // 2
    current = before = np.zeros(len(frequencies))
    for coefficient in symmetric[:middle].tolist():
        current, before = twice_cosine * current - before + coefficient, current
    values: Array = symmetric[middle] + twice_cosine * current - 2 * before
    return values


def _ratio(numerator: Array, denominator: Array, frequencies: Array) -> Array:
    top, bottom = cosine_values(numerator, frequencies), cosine_values(denominator, frequencies)
    return np.maximum(top, 0.0) / np.maximum(bottom, POLE)


def model_spectrum(ar: Array, ma: Array, frequencies: Array) -> Array:
    """For unit innovation variance, and without the factor 1/2π. Very large at a unit root."""
    return _ratio(squared_gain(ma), squared_gain(ar), frequencies)


def component_spectrum(component: Component, frequencies: Array) -> Array:
    return _ratio(component.numerator, component.denominator, frequencies)


def filter_gain(estimator: Estimator, frequencies: Array) -> Array:
    numerator = np.convolve(estimator.component.numerator, estimator.rest.denominator)
    return _ratio(numerator, squared_gain(estimator.ma), frequencies)


def concurrent_response(estimator: Estimator, frequencies: Array) -> tuple[Array, Array]:
    """The gain of the filter for the last observation, and its delay in periods."""
    waves = np.exp(-1j * frequencies)
    response = np.polyval(np.convolve(estimator.weights.past, estimator.rest.ar)[::-1], waves) / np.polyval(
        estimator.ma[::-1], waves
    )
    return np.abs(response), -np.angle(response) / frequencies
