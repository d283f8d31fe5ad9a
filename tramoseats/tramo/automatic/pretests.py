"""The tests that come before any model is identified: logs, calendar variables and mean; and their later repeats."""

import math

from tramoseats.kernels.distributions import f_tail
from tramoseats.tramo.automatic.fitting import TESTING_TOLERANCE, is_perfect, maximize
from tramoseats.tramo.feasibility import has_room, without_collinear
from tramoseats.tramo.problem import Design, Fitted, Problem
from tramoseats.tramo.result import EffectKind
from tramoseats.tramo.variables import Variable, trading_day_variables

SIGNIFICANT_T = 1.96
WORKING_DAY_T = 2.2
ONE_WEEKDAY_T, TWO_WEEKDAYS_T = 2.6, 2.0
MONTH_LENGTH_T = 2.0
CHOSEN_EASTER_T = 2.2
TRADING_DAYS: tuple[EffectKind, ...] = ("trading_day", "month_length")


def choose_transformation(levels: Problem, logs: Problem, design: Design) -> tuple[Problem, Fitted]:
    """A likelihood ratio. Also returns the winner's fit."""
    in_levels, in_logs = (maximize(problem, design, TESTING_TOLERANCE)[0] for problem in (levels, logs))
    log_objective = in_logs.fit.objective * math.exp(2 * logs.values.sum() / logs.size)
    ratio = 0.0 if is_perfect(levels, in_levels) else in_levels.fit.objective / max(log_objective, 1e-300)
    log = ratio > levels.spec.log_preference
    outcome = "logs" if log else "levels"
    levels.journal.decide("log", "objective in levels over that in logs", outcome, ratio, levels.spec.log_preference)
    return (logs, in_logs) if log else (levels, in_levels)


def _keeps(problem: Problem, test: str, t: float, limit: float) -> bool:
    problem.journal.decide("calendar", test, "kept" if t >= limit else "dropped", t, limit)
    return t >= limit


def _drop_if_weak(
    problem: Problem, design: Design, fitted: Fitted, test: str, limit: float, *kinds: EffectKind
) -> Design:
    """Drop the tested variables of these kinds together, unless one of them reaches the limit."""
    t_values = fitted.tested_t(*kinds)
    return design.without_tested(*kinds) if t_values and not _keeps(problem, test, max(t_values), limit) else design


def _test_mean(problem: Problem, design: Design, fitted: Fitted, limit: float) -> Design:
    if not (design.mean and problem.tests_mean):
        return design
    t = abs(fitted.mean_t)
    problem.journal.decide("differencing", "|t| of the mean", "kept" if t >= limit else "dropped", t, limit)
    return design._replace(mean=t >= limit)


def chosen_variables(problem: Problem, count: int) -> list[Variable]:
    """The trading-day variables from which the automatic choice picks, month's length included."""
    series = problem.series
    variables = trading_day_variables(
        problem.spec.calendar, count, series.date(-problem.dropped), problem.period, problem.length + problem.dropped
    )
    return [variable._replace(values=variable.values[problem.dropped :]) for variable in variables]


def chooses_trading_days(problem: Problem) -> bool:
    return problem.spec.calendar.trading_day_test == "choose" and problem.period > 1 and 12 % problem.period == 0


def _choose_trading_days(problem: Problem, bare: Fitted) -> Fitted:
    """F tests of one and of six variables against none."""
    level = problem.spec.calendar.trading_day_level
    best, best_p = None, level
    for count in (1, 6):
        variables = chosen_variables(problem, count)
        if not has_room(problem, bare.design.adding(variables)):
            problem.journal.warn(f"The series is too short to test {count} trading-day variable(s).")
            break
        fit = maximize(problem, bare.design.adding(variables[:count]), TESTING_TOLERANCE)[0].fit
        gain = max(bare.fit.sum_of_squares - fit.sum_of_squares, 0.0) / count
        p_value = f_tail(gain * fit.degrees_of_freedom / max(fit.sum_of_squares, 1e-300), count, fit.degrees_of_freedom)
        # JDemetra+ cannot tell smaller p-values apart, and then takes one variable.
        p_value = max(p_value, 1e-16)
        outcome = "preferred" if p_value < best_p else "rejected"
        problem.journal.decide("calendar", f"p-value of {count} trading-day variable(s)", outcome, p_value, best_p)
        if p_value < best_p:
            best, best_p = variables, p_value
    if best is None:
        return bare
    return maximize(problem, without_collinear(problem, bare.design.adding(best)), TESTING_TOLERANCE)[0]


def _test_given_trading_days(problem: Problem, fitted: Fitted) -> Design:
    t_values = sorted(fitted.tested_t("trading_day"), reverse=True)
    if len(t_values) > 1:
        kept = _keeps(problem, "largest |t| of the weekdays", t_values[0], ONE_WEEKDAY_T)
        kept = kept or _keeps(problem, "second largest |t| of the weekdays", t_values[1], TWO_WEEKDAYS_T)
    else:
        kept = not t_values or _keeps(problem, "|t| of the working days", t_values[0], WORKING_DAY_T)
    return fitted.design if kept else fitted.design.without_tested(*TRADING_DAYS)


def pretest(problem: Problem, fitted: Fitted) -> Design:
    """From the default model with a mean and every variable, keep the calendar effects and mean that matter."""
    if is_perfect(problem, fitted):
        design = fitted.design.without_tested("easter", *TRADING_DAYS)
        return design._replace(mean=abs(fitted.fit.differenced.mean()) > problem.resolution)
    if chooses_trading_days(problem):
        fitted = _choose_trading_days(problem, fitted)
        design, easter_limit = fitted.design, CHOSEN_EASTER_T
    else:
        design, easter_limit = _test_given_trading_days(problem, fitted), SIGNIFICANT_T
    if any(variable.kind == "month_length" for variable in design.variables):
        design = _drop_if_weak(problem, design, fitted, "|t| of the month's length", MONTH_LENGTH_T, "month_length")
    design = _drop_if_weak(problem, design, fitted, "|t| of Easter", easter_limit, "easter")
    return _test_mean(problem, design, fitted, SIGNIFICANT_T)


def retest(problem: Problem, fitted: Fitted, mean_limit: float) -> Design | None:
    """The design without the calendar effects and mean that no longer matter; None if they all still do."""
    if is_perfect(problem, fitted):
        return None
    design = fitted.design
    design = _drop_if_weak(problem, design, fitted, "largest |t| of the trading days", SIGNIFICANT_T, *TRADING_DAYS)
    design = _drop_if_weak(problem, design, fitted, "|t| of Easter", SIGNIFICANT_T, "easter")
    design = _test_mean(problem, design, fitted, mean_limit)
    unchanged = design.mean == fitted.design.mean and len(design.variables) == len(fitted.design.variables)
    return None if unchanged else design
