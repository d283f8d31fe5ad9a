"""From the starting model to the one that is reported."""

from tramoseats.spec.tramo import Identification
from tramoseats.tramo.automatic import checks
from tramoseats.tramo.automatic.fitting import Stance, is_perfect
from tramoseats.tramo.automatic.identification import identify
from tramoseats.tramo.automatic.outliers import search_outliers
from tramoseats.tramo.automatic.rounds import Accepted, identification_rounds, prune, starting_round
from tramoseats.tramo.automatic.scores import Scored
from tramoseats.tramo.automatic.second_look import second_look
from tramoseats.tramo.automatic.settling import settle
from tramoseats.tramo.feasibility import has_room_for_seasonality
from tramoseats.tramo.problem import Design, Fitted, Problem


def with_given_orders(problem: Problem, design: Design, stance: Stance) -> Fitted:
    """Outliers and calendar effects only. The search is repeated without the variables that a retest removed."""
    fitted = starting_round(problem, design, stance.critical_value).fitted
    lost_variables = len(fitted.design.without_tested("outlier").variables) < len(design.variables)
    if lost_variables:
        fitted = settle(problem, search_outliers(problem, fitted.design, stance.critical_value)).fitted
        fitted = prune(problem, fitted, mean_limit=0.0)
    if is_perfect(problem, fitted):
        return fitted
    return checks.missed_trading_days(problem, Scored(problem, fitted), stance).fitted


def default_passes(problem: Problem, spec: Identification, model: Scored) -> bool:
    """For IFAL=1 (1997 manual, section 1.3.5)."""
    passes = model.probability < spec.ljung_box_limit
    test = "Ljung-Box probability of the default model"
    problem.journal.decide(
        "rounds", test, "accepted" if passes else "rejected", model.probability, spec.ljung_box_limit
    )
    return passes


def review(problem: Problem, spec: Identification, accepted: Accepted) -> tuple[Fitted, Stance]:
    """The second look and the final checks. Those that change the orders or the differences need both to be free."""
    model, stance = accepted.model, accepted.stance
    free = spec.differencing and spec.arma_orders
    free_seasonal_part = free and has_room_for_seasonality(problem)
    suspected = False
    if free_seasonal_part and problem.spec.seasonality_tests:
        model, stance, suspected = second_look(problem, spec, accepted)
    if free:
        model = checks.regular_unit_root(problem, model, stance)
    if free_seasonal_part:
        model = checks.seasonal_unit_root(problem, model, stance)
    if free and spec.compare_with_default:
        model = checks.benchmark(problem, model, stance)
    model = checks.missed_trading_days(problem, model, stance)
    if suspected:
        model = checks.missed_seasonality(problem, model, stance)
    if free:
        model = checks.persistent_residuals(problem, model, stance, spec.max_regular_order)
    return model.fitted, stance


def with_identification(
    problem: Problem, spec: Identification, design: Design, stance: Stance
) -> tuple[Fitted, Stance]:
    """A perfect fit ends the procedure at any stage, since no test means anything for it."""
    start = starting_round(problem, design, stance.critical_value)
    if is_perfect(problem, start.fitted):
        return start.fitted, stance
    if spec.stops_after_differencing:
        differenced = identify(problem, spec, start.fitted, start.fitted.design, stance.seasonal, afresh=True)
        return settle(problem, differenced).fitted, stance
    if spec.accept_default and start.pending is None and default_passes(problem, spec, Scored(problem, start.fitted)):
        return start.fitted, stance
    accepted = identification_rounds(problem, spec, start, stance)
    if is_perfect(problem, accepted.model.fitted):
        return accepted.model.fitted, accepted.stance
    return review(problem, spec, accepted)
