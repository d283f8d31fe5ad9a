"""The transformation, the regressors and the model of a series: as given, or as the tests decide."""

from typing import NamedTuple

import numpy as np

from tramoseats.spec.series import Series
from tramoseats.spec.tramo import TramoSpec
from tramoseats.tramo.automatic.fitting import TESTING_TOLERANCE, Stance, default_orders, maximize
from tramoseats.tramo.automatic.outliers import LEAST_CRITICAL_VALUE
from tramoseats.tramo.automatic.pretests import choose_transformation, chooses_trading_days, pretest
from tramoseats.tramo.automatic.procedure import with_given_orders, with_identification
from tramoseats.tramo.automatic.scores import looks_seasonal
from tramoseats.tramo.estimation import estimate_given
from tramoseats.tramo.feasibility import feasible, has_room, without_collinear
from tramoseats.tramo.problem import Design, Fitted, Journal, Problem
from tramoseats.tramo.variables import Variable


class Selection(NamedTuple):
    problem: Problem
    fitted: Fitted
    critical_value: float


def allows_logs(series: Series, spec: TramoSpec, journal: Journal) -> bool:
    if spec.transform == "level":
        return False
    offending = np.flatnonzero(series.values <= 0)
    if len(offending):
        position = int(offending[0])
        value, (year, period) = series.values[position], series.date(position)
        journal.decide("log", f"observation {position + 1}", "levels", value, 0.0)
        if spec.transform == "log":
            journal.warn(
                f"Observation {position + 1} (period {period} of {year}) is {value:g}, so logs cannot be taken:"
                " the series is modelled in levels."
            )
    return not len(offending)


def _by_date(design: Design) -> Design:
    """The residuals depend on the regressors' order, and no decision may depend on how the user listed outliers."""
    outliers = sorted((each for each in design.variables if each.outlier), key=lambda each: each.outlier or ())
    return design._replace(variables=(*(each for each in design.variables if not each.outlier), *outliers))


def _as_listed(design: Design, variables: list[Variable]) -> Design:
    rank = {variable.outlier: index for index, variable in enumerate(variables) if variable.outlier}
    ordered = sorted(design.variables, key=lambda each: rank.get(each.outlier, len(variables)) if each.outlier else -1)
    return design._replace(variables=tuple(ordered))


def _starting_design(problem: Problem, variables: list[Variable], seasonal: bool) -> Design:
    spec, orders = problem.spec, problem.spec.model.orders
    if spec.identification:
        default = default_orders(seasonal)
        differences = default if spec.identification.differencing else orders
        orders = (default if spec.identification.arma_orders else orders)._replace(d=differences.d, bd=differences.bd)
    if not problem.may_be_seasonal:
        orders = orders._replace(bp=0, bd=0, bq=0)
    return feasible(problem, Design(orders, spec.model.mean or problem.tests_mean, ()).adding(variables))


def select(problem: Problem, variables: list[Variable]) -> Selection:
    """`problem` is in logs only if those are imposed."""
    spec = problem.spec
    tests_log = spec.transform == "test" and allows_logs(problem.series, spec, problem.journal)
    tests_calendar = chooses_trading_days(problem) or any(variable.tested for variable in variables)
    seasonal = problem.may_be_seasonal
    if seasonal and spec.seasonality_tests and (tests_log or tests_calendar or spec.identification):
        seasonal = looks_seasonal(problem)
    default = Design(default_orders(seasonal), True, ())
    if not has_room(problem, default):
        default = default._replace(orders=default_orders(False))
    default_fit = None
    if tests_log:
        logs = Problem(problem.series, spec, True, problem.length, problem.journal, problem.dropped)
        problem, default_fit = choose_transformation(problem, logs, default)
    design = _by_date(_starting_design(problem, variables, seasonal))
    if tests_calendar or problem.tests_mean:
        if design.variables or default_fit is None:
            default_fit = maximize(problem, default._replace(variables=design.variables), TESTING_TOLERANCE)[0]
        passed = pretest(problem, default_fit)
        design = feasible(
            problem, Design(design.orders, passed.mean if problem.tests_mean else design.mean, passed.variables)
        )
    search = spec.outlier_search
    stance = Stance(seasonal, max(search.critical_value, LEAST_CRITICAL_VALUE) if search else 0.0)
    if spec.identification:
        fitted, stance = with_identification(problem, spec.identification, design, stance)
        design = without_collinear(problem, _as_listed(fitted.design, variables))
        fitted = Fitted(design, problem.estimator(design.orders, problem.data(design)).bound(fitted.fit))
    else:
        if search or tests_calendar:
            design = with_given_orders(problem, design, stance).design
        fitted = estimate_given(problem, _as_listed(design, variables))
    return Selection(problem, fitted, stance.critical_value)
