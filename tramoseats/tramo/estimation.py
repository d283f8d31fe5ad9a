"""The last estimation of a model, whose numbers are reported."""

from tramoseats.tramo.problem import Design, Fitted, Problem

# The original's iteration depends on the size of the objective, and so on the units of a series in levels.
# It is followed as it is within this range. Beyond it, and after an outlier search, the objective counts as typical.
USUAL_OBJECTIVE = (1e-3, 1e12)
TYPICAL_OBJECTIVE = 1e4
INNOVATIONAL_PASSES = 4


def estimate_given(problem: Problem, design: Design) -> Fitted:
    """As the original does. Innovational outliers take their shape from the estimate, so they need several passes."""
    for _ in range(INNOVATIONAL_PASSES):
        estimator = problem.estimator(design.orders, problem.data(design))
        start = problem.starting_model(design, longest_autoregression=problem.size)
        fit = estimator.retrace(start)
        usual = USUAL_OBJECTIVE[0] <= fit.objective <= USUAL_OBJECTIVE[1] and not problem.spec.outlier_search
        if not (problem.log or usual) and fit.objective > 0:
            fit = estimator.retrace(start, fit.objective / TYPICAL_OBJECTIVE)
        reshaped = problem.following(design, fit.model)
        if reshaped is design:
            return Fitted(design, fit)
        design = reshaped
    return Fitted(design, problem.estimator(design.orders, problem.data(design)).bound(fit))
