"""From the starting model to the one that is reported."""

from tramoseats.spec.tramo import Identification
from tramoseats.tramo.automatic import checks
from tramoseats.tramo.automatic.fitting import Stance, is_perfect
from tramoseats.tramo.automatic.outliers import search_outliers
from tramoseats.tramo.automatic.rounds import first_round, identification_rounds, prune, second_look
from tramoseats.tramo.automatic.scores import Scored
from tramoseats.tramo.automatic.settling import settle
from tramoseats.tramo.problem import Design, Fitted, Problem


def with_given_orders(problem: Problem, design: Design, stance: Stance) -> Fitted:
    """Outliers and calendar effects only. The search is repeated without the variables that a retest removed."""
    fitted = first_round(problem, design, stance.critical_value)[0]
    if len(fitted.design.without_tested("outlier").variables) < len(design.variables):
        fitted = settle(problem, search_outliers(problem, fitted.design, stance.critical_value))[0]
        fitted = prune(problem, fitted, 0.0)
    if is_perfect(problem, fitted):
        return fitted
    return checks.missed_trading_days(problem, Scored(problem, fitted), stance).fitted


def with_identification(
    problem: Problem, spec: Identification, design: Design, stance: Stance
) -> tuple[Fitted, Stance]:
    fitted, unsettled = first_round(problem, design, stance.critical_value)
    if is_perfect(problem, fitted):
        return fitted, stance
    if spec.accept_default and not unsettled:
        probability = 1 - Scored(problem, fitted).ljung_box.p_value
        outcome = "accepted" if probability < spec.ljung_box_limit else "rejected"
        problem.journal.decide(
            "rounds", "Ljung-Box probability of the default model", outcome, probability, spec.ljung_box_limit
        )
        if probability < spec.ljung_box_limit:
            return fitted, stance
    accepted = identification_rounds(problem, spec, fitted, unsettled, stance)
    model, stance, suspected = accepted.model, accepted.stance, False
    if is_perfect(problem, model.fitted):
        return model.fitted, stance
    # The checks that change the orders or the differences need both to be free.
    free = spec.differencing and spec.arma_orders
    seasonal_part = free and problem.may_be_seasonal
    if seasonal_part and problem.spec.seasonality_tests:
        model, stance, suspected = second_look(problem, spec, accepted)
    for check, applies in (
        (checks.regular_unit_root, free),
        (checks.seasonal_unit_root, seasonal_part),
        (checks.benchmark, free and spec.compare_with_default),
        (checks.missed_trading_days, True),
        (checks.missed_seasonality, suspected),
        (checks.persistent_residuals, free),
    ):
        if applies:
            model = check(problem, model, stance)
    return model.fitted, stance
