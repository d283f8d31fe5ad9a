"""One identification: the differencing and the mean, then the ARMA orders (1997 manual, section 1.3.5)."""

from tramoseats.spec.tramo import Identification
from tramoseats.tramo.automatic.among_gaps import ExactVariances
from tramoseats.tramo.automatic.differencing import Differencing, Subject, choose_differencing
from tramoseats.tramo.automatic.fitting import default_orders
from tramoseats.tramo.automatic.orders import choose_arma_orders
from tramoseats.tramo.feasibility import has_room
from tramoseats.tramo.problem import Design, Fitted, Problem

COMPLEX_PAIR_ORDER = 2


def find_differencing(
    problem: Problem, spec: Identification, last: Fitted, seasonal: bool, d: int = 0, bd: int = 0
) -> Differencing:
    """From these orders upwards, in the series less the outliers of the last fit. Other effects stay in."""
    values = problem.less_effects(last, lambda variable: variable.outlier)
    return choose_differencing(Subject(values, problem.period, seasonal, spec, problem.journal), d, bd)


def _with_differencing(problem: Problem, design: Design, found: Differencing, afresh: bool) -> Design:
    """Outliers that were found under a guessed differencing do not outlive it."""
    if afresh and (found.d, found.bd) != (design.orders.d, design.orders.bd):
        design = design.without_tested("outlier")
    return design.with_orders(mean=found.mean if problem.tests_mean else design.mean, d=found.d, bd=found.bd)


def _with_arma_orders(problem: Problem, spec: Identification, design: Design, seasonal: bool) -> Design:
    """The default model if no candidate can be fitted, and an MA(1) in place of white noise."""
    gaps = problem.gaps(design.orders)
    exact = None
    if gaps and not gaps.are_few:
        exact = ExactVariances(problem, design)
    if exact:
        values = exact.residuals
    else:
        values = problem.ordinary_noise(design)
    orders = choose_arma_orders(values, design.orders, problem.period, seasonal, spec, problem.journal, exact)
    if orders is None:
        orders = default_orders(seasonal)
        if not spec.differencing:
            orders = orders.changed(d=design.orders.d, bd=design.orders.bd)
        problem.journal.decide("orders", "candidates that could be fitted", f"default model: {orders}", 0, 1)
    elif orders.coefficient_count == 0:
        orders = orders.changed(q=1)
        problem.journal.decide("orders", "coefficients of the chosen model", f"MA term added: {orders}", 0, 1)
    return design._replace(orders=orders)


def identify(
    problem: Problem, spec: Identification, last: Fitted, design: Design, seasonal: bool, afresh: bool
) -> Design:
    """`afresh` starts from no differences, otherwise from the design's. The last fit's design if there is no room."""
    least_p = 0
    if spec.differencing:
        d, bd = (0, 0) if afresh else (design.orders.d, design.orders.bd)
        found = find_differencing(problem, spec, last, seasonal, d, bd)
        design = _with_differencing(problem, design, found, afresh)
        if found.complex_unit_roots:
            least_p = COMPLEX_PAIR_ORDER
    if spec.arma_orders and has_room(problem, design.with_orders(p=0, q=0, bp=0, bq=0)):
        design = _with_arma_orders(problem, spec, design, seasonal)
    if design.orders.p < least_p:
        outcome = f"raised for the complex roots: {design.orders.changed(p=least_p)}"
        problem.journal.decide("orders", "regular AR order", outcome, design.orders.p, least_p)
        design = design.with_orders(p=least_p)
    if has_room(problem, design):
        return design
    problem.journal.decide("orders", f"length for {design}", f"too short, so back to {last.design}", problem.size, 0)
    return last.design
