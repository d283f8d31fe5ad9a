"""The final checks: each tries one alternative to a model that shows a particular symptom."""

import math

import numpy as np

from tramoseats.diagnostics.gaps import zero_filled
from tramoseats.diagnostics.residuals import doornik_hansen, runs_about_median
from tramoseats.diagnostics.seasonality import LEVEL
from tramoseats.kernels.distributions import f_tail, normal_two_sided
from tramoseats.kernels.moments import autocorrelations
from tramoseats.tramo.automatic.comparison import better, trial
from tramoseats.tramo.automatic.differencing import MAX_D, NEARLY_UNIT, positive_roots
from tramoseats.tramo.automatic.fitting import Stance, default_orders
from tramoseats.tramo.automatic.orders import largest_regular_order
from tramoseats.tramo.automatic.pretests import chooses_trading_days, chosen_variables
from tramoseats.tramo.automatic.scores import WEAK_LEVEL, Scored
from tramoseats.tramo.feasibility import has_room
from tramoseats.tramo.problem import Design, Problem

RESIDUAL_MEAN_T = 1.6
SEASONAL_UNIT_ROOT = 0.91
FEW_OUTLIERS, CHI_SQUARE_LIMIT, T_LIMIT = 0.03, 6.0, 2.576
PERSISTENCE_LEVEL, POSITIVE_OF_12, POSITIVE_OF_24 = 0.005, 9, 17


def _challenge(problem: Problem, model: Scored, design: Design, stance: Stance, check_mean: bool = False) -> Scored:
    if not has_room(problem, design):
        return model
    return better(problem, model, trial(problem, design, stance.critical_value, check_mean))


def _seasonally_differenced(model: Scored) -> Design:
    return model.design.with_orders(False, bp=0, bd=1, bq=1)


def regular_unit_root(problem: Problem, model: Scored, stance: Stance) -> Scored:
    orders, root = model.design.orders, max(positive_roots(model.fit.model.phi, 0.01), default=0.0)
    if not (
        orders.d < MAX_D and model.design.mean and root >= NEARLY_UNIT and abs(model.moments.mean_t) > RESIDUAL_MEAN_T
    ):
        return model
    design = model.design.with_orders(False, p=orders.p - 1, d=orders.d + 1)
    problem.journal.decide("checks", "regular AR root, with a mean left in the residuals", design, root, NEARLY_UNIT)
    return trial(problem, design, stance.critical_value)


def seasonal_unit_root(problem: Problem, model: Scored, stance: Stance) -> Scored:
    design, bphi = _seasonally_differenced(model), model.fit.model.bphi
    if model.design.orders.bd == 0 and bphi and -bphi[0] > SEASONAL_UNIT_ROOT and has_room(problem, design):
        problem.journal.decide("checks", "seasonal AR root", design, -bphi[0], SEASONAL_UNIT_ROOT)
        return trial(problem, design, stance.critical_value)
    return _challenge(problem, model, design, stance) if model.residual_seasonality + stance.seasonal >= 2 else model


def _is_clean(problem: Problem, model: Scored) -> bool:
    return (
        model.outliers <= FEW_OUTLIERS * problem.size
        and max(doornik_hansen(model.moments), model.seasonal_ljung_box.statistic) <= CHI_SQUARE_LIMIT
        and model.ljung_box.p_value >= WEAK_LEVEL
        and normal_two_sided(model.moments.mean_t) >= LEVEL
        and model.residual_seasonality <= 1
        and max(abs(model.moments.skewness_t), abs(runs_about_median(model.fit.residuals).t)) <= T_LIMIT
    )


def benchmark(problem: Problem, model: Scored, stance: Stance) -> Scored:
    default, orders = default_orders(stance.seasonal), model.design.orders
    if orders == default or (not stance.seasonal and orders[:3] == default[:3]) or _is_clean(problem, model):
        return model
    design = Design(default, model.design.mean or not stance.seasonal, model.design.variables)
    return _challenge(problem, model, design, stance, check_mean=True)


def missed_trading_days(problem: Problem, model: Scored, stance: Stance) -> Scored:
    if not chooses_trading_days(problem) or any(variable.kind == "trading_day" for variable in model.design.variables):
        return model
    variable, residuals = chosen_variables(problem, 1)[0], model.fit.residuals
    dated = model.fit.dated_residuals
    days = variable.values[problem.size - len(dated) : problem.size][~np.isnan(dated)]
    if not days.any():
        return model
    explained, freedom = float(days @ residuals) ** 2 / float(days @ days), len(residuals) - 1
    unexplained = model.fit.sum_of_squares - explained
    p_value = f_tail(explained * freedom / unexplained if unexplained > 0 else math.inf, 1, freedom)
    level = problem.spec.calendar.trading_day_level
    problem.journal.decide(
        "checks", "p-value of working days in the residuals", "tried" if p_value < level else "none", p_value, level
    )
    return _challenge(problem, model, model.design.adding([variable]), stance, True) if p_value < level else model


def missed_seasonality(problem: Problem, model: Scored, stance: Stance) -> Scored:
    orders = model.design.orders
    calendar = any(variable.kind in ("trading_day", "easter") for variable in model.design.variables)
    if orders.bd or orders.bq or (orders.bp and not calendar):
        return model
    return _challenge(problem, model, _seasonally_differenced(model), stance)


def persistent_residuals(problem: Problem, model: Scored, stance: Stance) -> Scored:
    if problem.period <= 2 or model.ljung_box.p_value >= PERSISTENCE_LEVEL:
        return model
    positive = autocorrelations(zero_filled(model.fit.dated_residuals), 24) > 0
    if positive[:12].sum() < min(problem.period, POSITIVE_OF_12) and positive.sum() < POSITIVE_OF_24:
        return model
    p, d, q = model.design.orders[:3]
    design = model.design.with_orders(False, d=d + 1, q=q + 1) if d < MAX_D else model.design.with_orders(True, p=p + 1)
    if max(design.orders.p, design.orders.q) > largest_regular_order(problem.period):
        return model
    return _challenge(problem, model, design, stance, check_mean=True)
