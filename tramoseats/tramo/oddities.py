"""What the user must know about a final model, beside its numbers."""

from collections.abc import Iterator

import numpy as np

from tramoseats.regressors.calendar import has_calendar
from tramoseats.tramo.automatic.fitting import is_perfect
from tramoseats.tramo.automatic.outliers import most_outliers
from tramoseats.tramo.problem import Fitted, Problem


def oddities(problem: Problem, fitted: Fitted) -> Iterator[str]:
    fit = fitted.fit
    if is_perfect(problem, fitted):
        constant = np.ptp(problem.values) <= problem.resolution
        subject = "The series is constant" if constant else "The model fits the series exactly"
        yield f"{subject}, so its standard errors and tests mean nothing."
    elif not fit.converged:
        yield f"The estimation had not converged after {fit.iterations} iterations."
    if fit.missing and not fit.missing.estimable.all():
        numbers = fit.missing.missing[~fit.missing.estimable] + 1
        yield (
            f"The data do not determine the missing observations {', '.join(map(str, numbers))}:"
            " their interpolations, and the forecasts that depend on them, are arbitrary."
        )
    limit = most_outliers(problem.size)
    if len(fitted.design.detected) >= limit:
        yield f"The search stopped at its limit of {limit} outliers; there may be more."
    calendar = problem.spec.calendar
    if (calendar.trading_days or calendar.easter or calendar.easter_test) and not has_calendar(problem.period):
        yield f"There are no calendar variables at frequency {problem.period}, so the model has none."
