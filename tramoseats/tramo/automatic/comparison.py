"""The choice between two models: the lower BIC, unless the other mends a defect at little cost."""

import math

from tramoseats.diagnostics.seasonality import LEVEL
from tramoseats.tramo.automatic.outliers import search_outliers
from tramoseats.tramo.automatic.pretests import SIGNIFICANT_T
from tramoseats.tramo.automatic.scores import Scored
from tramoseats.tramo.automatic.settling import estimate_fully
from tramoseats.tramo.problem import Design, Problem

BIC_MARGIN = 0.03
LJUNG_BOX_MARGIN, SKEWNESS_MARGIN = 1.1, 1.25
OUTLIER_SHARE, EXTRA_OUTLIERS = 0.05, 2


def trial(problem: Problem, design: Design, critical_value: float, check_mean: bool = False) -> Scored:
    """A new outlier search and one fit."""
    fitted = estimate_fully(problem, search_outliers(problem, design, critical_value))[0]
    if check_mean and design.mean and problem.tests_mean and abs(fitted.mean_t) < SIGNIFICANT_T:
        return trial(problem, design._replace(mean=False), critical_value)
    return Scored(problem, fitted)


def _bic_margin(problem: Problem, favourite: Scored) -> float:
    """A share of the BIC. In levels that would depend on the units, so the series' size is divided out, as logs do."""
    units = 0.0 if problem.log else 2 * math.log(float(abs(problem.values).mean()) or 1.0)
    return BIC_MARGIN * abs(favourite.fit.bic - units)


def _mends_a_defect(problem: Problem, favourite: Scored, rival: Scored) -> bool:
    rows = (
        (favourite.ljung_box, rival.ljung_box, LJUNG_BOX_MARGIN),
        (favourite.seasonal_ljung_box, rival.seasonal_ljung_box, LJUNG_BOX_MARGIN),
        (favourite.skewness, rival.skewness, SKEWNESS_MARGIN),
    )
    many, extra = OUTLIER_SHARE * problem.size, rival.outliers - favourite.outliers
    tolerable = all(new.statistic < margin * old.statistic or new.p_value > LEVEL for old, new, margin in rows)
    if not (tolerable and (extra <= EXTRA_OUTLIERS or rival.outliers < many)):
        return False
    return (
        any(old.p_value < LEVEL and old.statistic > margin * new.statistic for old, new, margin in rows)
        or (favourite.outliers > many and -extra > EXTRA_OUTLIERS)
        or (favourite.unstable and not rival.unstable)
    )


def better(problem: Problem, current: Scored, other: Scored, favourite: Scored | None = None) -> Scored:
    favourite = favourite or (other if other.fit.bic < current.fit.bic else current)
    rival = other if favourite is current else current
    excess, margin = rival.fit.bic - favourite.fit.bic, _bic_margin(problem, favourite)
    winner = rival if excess < margin and _mends_a_defect(problem, favourite, rival) else favourite
    test = f"BIC of {rival.design} over that of {favourite.design}"
    problem.journal.decide("checks", test, winner.design, excess, margin)
    return winner
