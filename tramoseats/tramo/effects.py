"""The regression effects and the interpolations of a fitted model."""

import numpy as np

from tramoseats.arima.forecast import interpolation_variances
from tramoseats.arima.model import Arima
from tramoseats.arima.polynomials import ONE
from tramoseats.kernels.filters import rational_filter
from tramoseats.spec.series import Array
from tramoseats.tramo.problem import Fitted, Problem
from tramoseats.tramo.result import Effect, Interpolation
from tramoseats.tramo.variables import Variable


def mean_variable(model: Arima, length: int) -> Array:
    """Zero over the observations that differencing loses, and 1 once differenced."""
    ones = np.ones(length)
    ones[: len(model.differences) - 1] = 0.0
    return rational_filter(ONE, model.differences, ones)


def all_variables(problem: Problem, fitted: Fitted) -> list[Variable]:
    """The mean and the design's variables."""
    if not fitted.design.mean:
        return list(fitted.design.variables)
    values = mean_variable(fitted.fit.model, problem.length)
    return [Variable("mean", "Mean", values, problem.spec.model.mean_value), *fitted.design.variables]


def effects(fitted: Fitted, variables: list[Variable]) -> tuple[Effect, ...]:
    fit = fitted.fit
    estimates = zip(fit.coefficients[fit.gaps :].tolist(), fit.standard_errors[fit.gaps :].tolist(), strict=True)
    found = []
    for kind, name, values, fixed, allocation, outlier, tested in variables:
        coefficient, error = next(estimates) if fixed is None else (fixed, 0.0)
        found.append(
            Effect(kind, name, coefficient, error, values, allocation, outlier, tested and outlier is not None)
        )
    return tuple(found)


def interpolations(problem: Problem, fitted: Fitted) -> tuple[Interpolation, ...]:
    gaps = fitted.fit.missing
    if gaps is None:
        return ()
    fit = fitted.fit
    values = (problem.values + fit.corrections)[problem.missing]
    errors = np.sqrt(fit.variance * interpolation_variances(fit))
    return tuple(map(Interpolation, problem.missing, values.tolist(), errors.tolist(), gaps.estimable.tolist()))
