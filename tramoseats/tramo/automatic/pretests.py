"""The first two questions about a series: whether it is seasonal, and whether to take logs."""

import math

import numpy as np

from tramoseats.arima.gaps import FEW_GAPS
from tramoseats.diagnostics import seasonality
from tramoseats.diagnostics.seasonality import LEVEL
from tramoseats.kernels.moments import average, largest_size
from tramoseats.tramo.automatic.fitting import TESTING_TOLERANCE, is_perfect, maximize
from tramoseats.tramo.automatic.scores import WEAK_LEVEL
from tramoseats.tramo.problem import Design, Fitted, Problem


def looks_seasonal(problem: Problem) -> bool:
    """In the first differences, QS at 1%, or both QS and Friedman's test at 5% (2014 notes, section 1.2.9).

    The tentative values of many gaps would hide a seasonal pattern, so such a series starts as seasonal.
    """
    if len(problem.missing) > FEW_GAPS:
        problem.journal.decide("seasonality", "missing values", "taken as seasonal", len(problem.missing), FEW_GAPS)
        return True
    values = seasonality.detrended(problem.values)
    if largest_size(values) <= problem.resolution:
        return False
    qs = seasonality.qs(values, problem.period).p_value
    problem.journal.decide("seasonality", "p-value of QS", "seasonal" if qs < LEVEL else "not enough", qs, LEVEL)
    if qs < LEVEL:
        return True
    if qs >= WEAK_LEVEL:
        return False
    friedman = seasonality.friedman(values, problem.period, correct_ties=True).p_value
    outcome = "seasonal" if friedman < WEAK_LEVEL else "not seasonal"
    problem.journal.decide("seasonality", "p-value of Friedman's test", outcome, friedman, WEAK_LEVEL)
    return friedman < WEAK_LEVEL


LEAST_OBJECTIVE = 1e-300


def choose_transformation(levels: Problem, logs: Problem, design: Design) -> tuple[Problem, Fitted]:
    """Logs if F(levels) > FCT × G² × F(logs), with F the objective and G the observations' geometric mean.

    This is the likelihood ratio of Box and Cox (1964), in which G² is the Jacobian. Also returns the winner's fit.
    """
    in_levels, _ = maximize(levels, design, TESTING_TOLERANCE)
    in_logs, _ = maximize(logs, design, TESTING_TOLERANCE)
    if logs.missing:
        observed = np.delete(logs.values, logs.missing)
    else:
        observed = logs.values
    jacobian = math.exp(2 * average(observed))
    ratio = 0.0
    if not is_perfect(levels, in_levels):
        ratio = in_levels.fit.objective / max(in_logs.fit.objective * jacobian, LEAST_OBJECTIVE)
    limit = levels.spec.log_preference
    levels.journal.decide(
        "log", "objective in levels over that in logs", "logs" if ratio > limit else "levels", ratio, limit
    )
    return (logs, in_logs) if ratio > limit else (levels, in_levels)
