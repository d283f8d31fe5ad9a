"""The rounds of identification, outlier search and estimation, until a model's residuals pass."""

from typing import NamedTuple

from tramoseats.diagnostics.seasonality import LEVEL
from tramoseats.spec.tramo import Identification
from tramoseats.tramo.automatic.comparison import better, trial
from tramoseats.tramo.automatic.differencing import UnitRootSearch
from tramoseats.tramo.automatic.fitting import Stance, default_orders, is_perfect
from tramoseats.tramo.automatic.orders import choose_arma_orders, largest_regular_order
from tramoseats.tramo.automatic.outliers import LEAST_CRITICAL_VALUE, search_outliers
from tramoseats.tramo.automatic.pretests import SIGNIFICANT_T, retest
from tramoseats.tramo.automatic.scores import WEAK_LEVEL, Scored
from tramoseats.tramo.automatic.settling import settle
from tramoseats.tramo.feasibility import has_room
from tramoseats.tramo.problem import Design, Fitted, Problem

MOST_RETESTS, MOST_ROUNDS, LAST_JUDGED_ROUND = 5, 9, 3
FIRST_LENIENCY, LATER_LENIENCY = 0.025, 0.015
CLEAN, VERY_CLEAN = 0.95, 0.75  # Ljung-Box probabilities
NEARLY_AIRLINE_PHI, NEARLY_AIRLINE_BPHI = -0.82, -0.65
OVERDIFFERENCED_BTH = -0.7


class Accepted(NamedTuple):
    model: Scored
    stance: Stance
    round: int  # the last resort counts as round 1, whose rules a restart then follows


def prune(problem: Problem, fitted: Fitted, mean_limit: float) -> Fitted:
    """Retest and settle for as long as something is removed."""
    for _ in range(MOST_RETESTS):
        design = retest(problem, fitted, mean_limit)
        if design is None:
            break
        fitted = settle(problem, design)[0]
    return fitted


def first_round(problem: Problem, design: Design, critical_value: float) -> tuple[Fitted, Design | None]:
    """With the starting model. Returns what `settle` does."""
    fitted, unsettled = settle(problem, search_outliers(problem, design, critical_value), early=True)
    return (fitted, unsettled) if unsettled else (prune(problem, fitted, SIGNIFICANT_T), None)


def _identify(
    problem: Problem, spec: Identification, last: Fitted, design: Design, seasonal: bool, afresh: bool
) -> Design:
    """Differencing and mean, then the ARMA orders. `afresh` starts from no differences."""
    before, least_p = design.orders, 0
    if spec.differencing:
        values = problem.less_effects(last, lambda variable: variable.outlier)
        search = UnitRootSearch(values, problem.period, seasonal, spec, problem.journal)
        found = search.run(0, 0) if afresh else search.run(before.d, before.bd)
        design = design.with_orders(found.mean if problem.tests_mean else None, d=found.d, bd=found.bd)
        if afresh and (found.d, found.bd) != (before.d, before.bd):
            design = design.without_tested("outlier")
        least_p = 2 * found.complex_unit_roots
    if spec.arma_orders:
        values = problem.identification_noise(design, last)
        orders = choose_arma_orders(values, design.orders, problem.period, seasonal, spec, problem.journal)
        if orders is None:
            default = default_orders(seasonal)
            orders = default if spec.differencing else default._replace(d=before.d, bd=before.bd)
        design = design._replace(orders=orders if orders.coefficient_count else orders._replace(q=1))
    design = design.with_orders(p=max(design.orders.p, least_p))
    return design if has_room(problem, design) else last.design


def _last_resort(problem: Problem, spec: Identification, design: Design, seasonal: bool) -> Design:
    p = largest_regular_order(problem.period, spec.max_regular_order)
    wider = design.with_orders(p=p, q=1, bp=0 if design.orders.bd else design.orders.bp, bq=int(seasonal))
    return wider if has_room(problem, wider) else design


def _prefers_reference(new: Scored, reference: Scored, number: int) -> bool:
    if reference.outliers > new.outliers:
        return False
    probability, reference_probability = 1 - new.ljung_box.p_value, 1 - reference.ljung_box.p_value
    tighter = reference.fit.variance < new.fit.variance
    if probability < CLEAN and reference_probability < VERY_CLEAN and tighter:
        return True
    if probability >= CLEAN > reference_probability and (number == 1 or tighter):
        return True
    model = new.fit.model
    p, d, q, bp, bd, bq = model.orders
    if (p, d, bp, bd, bq) == (1, 0, 0, 1, 1) and q <= 1:
        return model.phi[0] <= NEARLY_AIRLINE_PHI
    return (p, d, q, bp, bd) == (0, 1, 1, 1, 0) and model.bphi[0] <= NEARLY_AIRLINE_BPHI


def _more_sensitive(problem: Problem, stance: Stance) -> Stance:
    search = problem.spec.outlier_search
    if search is None:
        return stance
    return stance._replace(critical_value=max(stance.critical_value * (1 - search.reduction), LEAST_CRITICAL_VALUE))


def identification_rounds(
    problem: Problem, spec: Identification, last: Fitted, unsettled: Design | None, stance: Stance, restart: int = 0
) -> Accepted:
    """From round 1, judging each against the last good model; or, unjudged, from the round given as `restart`."""
    reference = None if unsettled else Scored(problem, last)
    design, limit = unsettled or last.design, spec.ljung_box_limit
    identifying, resorted = True, False
    for number in range(restart or 1, MOST_ROUNDS):
        start = design
        if identifying and (number == 1 or design.detected or number == restart > 2):
            design = _identify(problem, spec, last, design, stance.seasonal, afresh=number == 1)
        changed = design[:2] != start[:2]
        if number > 1 or changed:
            design = search_outliers(problem, design, stance.critical_value)
        if number > 1 or changed or unsettled or restart or design.detected != last.design.detected:
            last, unsettled = settle(problem, design, early=number == 1)
        if unsettled:
            design, identifying = unsettled, True
            stance = _more_sensitive(problem, stance) if number == 1 else stance
            continue
        new = Scored(problem, last)
        if restart or resorted or number > LAST_JUDGED_ROUND or is_perfect(problem, last):
            if resorted and reference and number <= LAST_JUDGED_ROUND and _prefers_reference(new, reference, number):
                last = reference.fitted
            break
        reference = reference if reference and _prefers_reference(new, reference, number) else new
        last, design = reference.fitted, reference.design
        limit += FIRST_LENIENCY if number == 1 else LATER_LENIENCY
        probability = 1 - reference.ljung_box.p_value
        outcome = "accepted" if probability <= limit else "rejected"
        problem.journal.decide(
            "rounds", f"round {number}: Ljung-Box probability of {design}", outcome, probability, limit
        )
        if probability <= limit:
            break
        if number == 1:
            stance, identifying = _more_sensitive(problem, stance), changed
        elif spec.arma_orders:
            design, identifying, resorted = _last_resort(problem, spec, design, stance.seasonal), False, True
        else:
            break
    return Accepted(Scored(problem, prune(problem, last, spec.significant_t)), stance, 1 if resorted else number)


def second_look(problem: Problem, spec: Identification, accepted: Accepted) -> tuple[Scored, Stance, bool]:
    """Test for seasonality again, now without outliers, and start over once if the answer differs.

    Also returns whether any test saw seasonality.
    """
    model, stance, number = accepted
    confirmed = model.seasonal_ljung_box.p_value < LEVEL or model.series_is_seasonal
    suspected = confirmed or model.series_friedman or model.series_spectrum
    outcome = "seasonality confirmed" if confirmed else "seasonality not confirmed"
    problem.journal.decide(
        "seasonality", "tests that see it in the linearised series", outcome, confirmed + suspected, 2
    )
    correlated = min(model.ljung_box.p_value, model.seasonal_ljung_box.p_value) < WEAK_LEVEL
    if confirmed and stance.seasonal:
        return model, stance, suspected
    if not confirmed:
        if not (any(model.design.orders[3:]) or (correlated and not stance.seasonal)):
            return model, stance, suspected
        replacement = model.design.with_orders(p=0, d=1, q=1, bp=0, bd=0, bq=1)
        if not has_room(problem, replacement):
            return model, stance, suspected
        model = trial(problem, replacement, stance.critical_value)
    result, stance, _ = identification_rounds(problem, spec, model.fitted, None, stance._replace(seasonal=True), number)
    favourite = None
    orders = result.design.orders
    if orders != model.design.orders and orders[3:] == (0, 1, 1) and result.fit.model.btheta[0] < OVERDIFFERENCED_BTH:
        favourite = result if result.series_qs.p_value < LEVEL or result.series_is_seasonal else model
    return better(problem, model, result, favourite), stance, suspected
