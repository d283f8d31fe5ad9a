"""The strongest outlier that a fit leaves: of each kind and at each date, one at a time (Chen and Liu 1993)."""

import math
from typing import NamedTuple

import numpy as np

from tramoseats.arima.fit import Fit
from tramoseats.kernels.outlier_scan import median_absolute_deviation, products_and_energies, strongest_outlier
from tramoseats.regressors.interventions import impulse_filter
from tramoseats.spec.regression import Outlier, OutlierKind
from tramoseats.spec.series import Array
from tramoseats.spec.tramo import OutlierSearch
from tramoseats.tramo.problem import Fitted, Problem

MAD_TO_DEVIATION = 1.483  # for a normal distribution
TRIMMED_SHARE = 0.05
TRIMMED_VARIANCE = 0.7588  # what trimming that share of the largest squares leaves of a normal variance
LEAST_MA_SUM = 1e-9  # stands for ma(1) when that is zero
# Of equally strong outliers the earlier kind wins.
PRECEDENCE: tuple[OutlierKind, ...] = ("AO", "TC", "LS", "IO", "SO")


class Candidate(NamedTuple):
    outlier: Outlier
    size: float
    t: float  # its absolute value


def _margins(kind: OutlierKind, period: int) -> tuple[int, int]:
    """The first and last observations at which this kind cannot be told from an additive outlier, or from nothing."""
    return {"TC": (0, 1), "LS": (1, 1), "SO": (period, period)}.get(kind, (0, 0))


def _as_if_complete(fit: Fit, kinds: list[OutlierKind], decay: float, size: int) -> tuple[Array, Array]:
    """The products and energies of each kind at each date. As in the original, interpolations count as observed."""
    model = fit.model
    shapes = []
    for kind in kinds:
        constant = 0.0
        if kind == "LS" and not model.is_differenced:
            # Such a level shift is -1 over the infinite past, which the filter turns into -ar(1) / ma(1).
            constant = -model.ar.sum() / (model.ma.sum() or LEAST_MA_SUM)
        shapes.append((*impulse_filter(kind, model, decay), constant))
    return products_and_energies(model.full_ar, model.ma, fit.innovations, shapes, size)


def _among_gaps(fit: Fit, kinds: list[OutlierKind], decay: float) -> tuple[Array, Array]:
    """The same from the smoother, which allows for what the gaps hide of each pattern (de Jong and Penzer 1998)."""
    model, skipper = fit.model, fit.skipper
    # What each kind adds to full_ar(B) y: a pulse, repeated after so many dates at this rate.
    patterns = {
        "AO": (model.full_ar, 0.0, 1),
        "TC": (model.full_ar, decay, 1),
        "LS": (model.full_ar, 1.0, 1),
        "SO": (model.full_ar, 1.0, model.period),
        "IO": (model.ma, 0.0, 1),
    }
    noise = fit.tentative_noise[np.newaxis]
    products = np.array([skipper.pattern_products(noise, *patterns[kind]) for kind in kinds])
    energies = np.array([skipper.pattern_energies(*patterns[kind]) for kind in kinds])
    if "LS" in kinds and not model.is_differenced:
        # Such a level shift is -1 before its date: the step from that date, less the step from the first.
        row = kinds.index("LS")
        overlaps = skipper.pattern_products(np.ones_like(noise), *patterns["LS"])
        products[row] -= products[row, 0]
        energies[row] += energies[row, 0] - 2 * overlaps
    return products, energies


def _has_many_gaps(fit: Fit) -> bool:
    return fit.missing is not None and not fit.missing.are_few


class Scanner:
    """Searches the observed dates from position `first` up to, but not including, `stop`."""

    def __init__(self, problem: Problem, search: OutlierSearch, first: int, stop: int) -> None:
        self._problem = problem
        self._trimmed = search.trimmed_scale
        self._kinds = [kind for kind in PRECEDENCE if kind in search.kinds]
        if problem.period == 1 and "SO" in self._kinds:
            self._kinds.remove("SO")
        observed = problem.observed_span
        self._open = np.zeros((len(self._kinds), problem.size))
        for row, kind in enumerate(self._kinds):
            before, after = _margins(kind, problem.period)
            earliest = max(first, observed.start + before)
            end = min(stop, observed.stop - after)
            self._open[row, earliest : max(end, 0)] = 1.0
        if problem.missing:
            self._open[:, problem.missing] = 0.0

    def close(self, outlier: Outlier) -> None:
        """It will not be proposed again."""
        self._open[self._kinds.index(outlier.kind), outlier.position] = 0.0

    def strongest(self, fitted: Fitted) -> Candidate | None:
        """A date that holds an outlier is closed to every kind. None if no date is open, or the fit is perfect."""
        problem, fit = self._problem, fitted.fit
        scale = self._scale(fit)
        if scale <= problem.resolution or not self._kinds:
            return None
        allowed = self._open.copy()
        for variable in fitted.design.variables:
            if variable.outlier and variable.outlier.position < problem.size:
                allowed[:, variable.outlier.position] = 0.0
        if _has_many_gaps(fit):
            products, energies = _among_gaps(fit, self._kinds, problem.spec.transitory_decay)
        else:
            products, energies = _as_if_complete(fit, self._kinds, problem.spec.transitory_decay, problem.size)
        best = strongest_outlier(products, energies, allowed)
        if best is None:
            return None
        row, position, size, strength = best
        return Candidate(Outlier(position, self._kinds[row]), size, strength / scale)

    def _scale(self, fit: Fit) -> float:
        """A robust standard deviation of the innovations; the ordinary one if most of them are equal."""
        innovations = fit.residuals if _has_many_gaps(fit) else fit.innovations
        if self._trimmed:
            kept = len(innovations) - math.ceil(TRIMMED_SHARE * len(innovations))
            scale = math.sqrt(np.sort(innovations**2)[:kept].mean() / TRIMMED_VARIANCE)
        else:
            scale = MAD_TO_DEVIATION * median_absolute_deviation(innovations)
        # Interpolations fit too well, which leaves the innovations of an interpolated series smaller than their variance.
        scale *= math.sqrt(len(innovations) / fit.observations)
        return scale if scale > self._problem.resolution else math.sqrt(fit.variance)
