"""The regression that an outlier search works on. The detected outliers are its last regressors."""

from tramoseats.arima.model import Arima
from tramoseats.arima.polynomials import differencing
from tramoseats.arima.starting import hannan_rissanen, with_fixed
from tramoseats.kernels.marquardt import Marquardt
from tramoseats.kernels.stepwise import Stepwise
from tramoseats.spec.regression import Outlier
from tramoseats.spec.tramo import OutlierSearch
from tramoseats.tramo.automatic.fitting import LONGEST_AUTOREGRESSION, TESTING_TOLERANCE
from tramoseats.tramo.outlier_scan import Candidate, Scanner
from tramoseats.tramo.problem import Design, Fitted, Problem


class Working:
    """Of any series and model. After `add` or `remove`, the results are those of the last fit until the next."""

    def __init__(self, problem: Problem, design: Design) -> None:
        self.problem = problem
        self.design = design
        self.detected: list[Outlier] = []
        self.model: Arima  # of the last fit
        self._fitted: Fitted

    def add(self, outlier: Outlier) -> None:
        self.design = self.design.appending(self.problem.detected_variable(outlier, self.model))
        self.detected.append(outlier)

    def remove(self, outlier: Outlier) -> None:
        self.design = self.design.without(lambda variable: variable.tested and variable.outlier == outlier)
        self.detected.remove(outlier)

    def fit(self, model: Arima, exact: bool) -> None:
        """Under this model, or if `exact` under the likelihood's maximum that is nearest to it."""
        estimator = self.problem.estimator(self.design)
        if estimator.model_spec.fixed:
            model = estimator.admit(with_fixed(model, estimator.model_spec))
        fit = estimator.converge(model, TESTING_TOLERANCE) if exact else estimator.at(model)
        self.model = fit.model
        self._fitted = Fitted(self.design, fit)
        if self.problem.following(self.design, fit.model) is not self.design:
            self.regress()

    def regress(self) -> None:
        """Under the last model."""
        self._fitted = self.problem.regress(self.design, self.model)
        self.design = self._fitted.design

    def by_regressions(self, size: float) -> Arima | None:
        """Hannan and Rissanen's estimate from the last fit's noise, less the newest outlier at this size."""
        outlier_row = self.problem.estimator(self.design).data[-2]  # the last is the series
        noise = self._fitted.fit.noise - size * outlier_row
        return hannan_rissanen(noise, self.design.orders, self.problem.period, LONGEST_AUTOREGRESSION)

    def estimates(self) -> tuple[list[float], list[float]]:
        """The regression's coefficients, and their t-values."""
        return self._fitted.fit.coefficients, self._fitted.fit.t_values

    def last_is_collinear(self) -> bool:
        return self._fitted.fit.unscaled_variances[-1] == 0

    def strongest(self, scanner: Scanner) -> Candidate | None:
        return scanner.strongest(self._fitted)


class UsualWorking(Working):
    """The same figures in half the time, from a regression that stays in a kernel from step to step."""

    def __init__(self, problem: Problem, design: Design) -> None:
        super().__init__(problem, design)
        orders, period = design.orders, problem.period
        data, differences = problem.estimator(design).data, differencing(orders.d, orders.bd, period)
        self._regression = Stepwise(data, orders, period, problem.spec.estimation, differences, LONGEST_AUTOREGRESSION)
        self._taken = design.outlier_positions

    def add(self, outlier: Outlier) -> None:
        super().add(outlier)
        self._regression.add(self.design.variables[-1].values)
        self._taken.append(outlier.position)

    def remove(self, outlier: Outlier) -> None:
        self._regression.remove(later=self.detected[::-1].index(outlier))
        self._taken.remove(outlier.position)
        super().remove(outlier)

    def fit(self, model: Arima, exact: bool) -> None:
        if exact:
            search = Marquardt(self._regression, model.coefficients)
            search.run(TESTING_TOLERANCE, self.problem.spec.estimation.max_iterations, unit=0.0)
            model = Arima(model.orders, model.period, search.coefficients())
        self.model = model
        self._regression.move_to(model.coefficients)

    def regress(self) -> None:
        self._regression.move_to(self.model.coefficients)

    def by_regressions(self, size: float) -> Arima | None:
        coefficients = self._regression.by_regressions(size)
        if coefficients is None:
            return None
        return Arima(self.design.orders, self.problem.period, coefficients)

    def estimates(self) -> tuple[list[float], list[float]]:
        return self._regression.estimates(), self._regression.t_values()

    def last_is_collinear(self) -> bool:
        return self._regression.last_is_collinear()

    def strongest(self, scanner: Scanner) -> Candidate | None:
        return scanner.strongest_in(self._regression, self.model, self._taken)


def working_regression(problem: Problem, design: Design, search: OutlierSearch) -> Working:
    """From a design with no detected outlier."""
    has_fixed = problem.model_spec(design.orders).fixed
    if problem.missing or problem.allows_innovational or has_fixed or search.trimmed_scale:
        return Working(problem, design)
    return UsualWorking(problem, design)
