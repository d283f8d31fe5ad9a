"""Leaving out the first years of a series when they are full of outliers (DENSOUT)."""

from dataclasses import replace

from tramoseats.spec.regression import Outlier
from tramoseats.tramo.feasibility import minimum_length
from tramoseats.tramo.problem import Problem
from tramoseats.tramo.variables import Variable

LEAST_EARLY_OUTLIERS = 2


def crowded_start(problem: Problem, detected: list[Outlier]) -> int:
    """The observations to leave out: the most whole years whose outliers are too dense, and whose last year has one.

    They are at most half of the series, and leave it the minimum length.
    """
    search, period = problem.spec.outlier_search, problem.period
    if search is None or search.early_density_limit is None:
        return 0
    most_years = min(problem.size // 2, problem.size - minimum_length(period)) // period
    for years in range(most_years, 0, -1):
        count = years * period
        early = [outlier.position for outlier in detected if outlier.position < count]
        dense = len(early) >= LEAST_EARLY_OUTLIERS and 100 * len(early) > search.early_density_limit * count
        if dense and max(early) >= count - period:
            return count
    return 0


def without_start(problem: Problem, variables: list[Variable], count: int) -> tuple[Problem, list[Variable]]:
    """From position `count` on. The user's outliers before it go."""
    later = []
    for variable in variables:
        outlier = variable.outlier
        if outlier:
            if outlier.position < count:
                continue
            outlier = outlier._replace(position=outlier.position - count)
        later.append(replace(variable, values=variable.values[count:], outlier=outlier))
    series = problem.series.span(count, problem.size)
    return Problem(series, problem.spec, problem.log, problem.length - count, problem.journal, dropped=count), later
