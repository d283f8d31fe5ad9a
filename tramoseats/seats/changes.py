"""The model that SEATS decomposes: the one it was given or estimated, unless there is a reason to change it."""

from typing import NamedTuple

from tramoseats.arima.model import Arima
from tramoseats.arima.polynomials import bounded, inverse_roots, reflected
from tramoseats.base.errors import ModelError
from tramoseats.seats.approximation import known_repair, simpler_orders
from tramoseats.seats.canonical import Canonical, canonical_decomposition
from tramoseats.seats.estimation import check_length, estimate_model
from tramoseats.seats.filtering import Filtered
from tramoseats.spec.handover import Handover
from tramoseats.spec.model import ModelSpec, Orders
from tramoseats.spec.seats import SeatsSpec
from tramoseats.spec.series import Array

WORSE_THAN_TRAMO, WEAK_MEAN_T = 1.5, 1.9
ALTERNATIVES = (ModelSpec(Orders(0, 2, 2), False), ModelSpec(Orders(3, 2, 2), False), ModelSpec(Orders(3, 1, 1), True))
MOST_CHANGES = 12
UNIT_MODULUS, SEASONAL_MARGIN = 0.9999, 0.2
NOT_ADMISSIBLE = "it has no admissible decomposition"


class Change(NamedTuple):
    reason: str
    before: Filtered
    after: Filtered

    def __str__(self) -> str:
        before, after = (f"{each.model} {'with' if each.has_mean else 'without'} mean" for each in self[1:])
        noise = " plus white noise" if self.after.model == self.before.model and self.reason == NOT_ADMISSIBLE else ""
        return f"SEATS replaced the model {before} by {after}{noise}, because {self.reason}."


def off_the_unit_circle(model: Arima, bound: float) -> Arima:
    """A user's coefficients may lie on or outside it, where no filter converges."""
    if all(abs(root) < UNIT_MODULUS for factor in model.factors for root in inverse_roots(factor)):
        return model
    return Arima(model.orders, model.period, sum((bounded(reflected(factor), bound) for factor in model.factors), ()))


def not_admissible(model: Arima, canonical: Canonical) -> ModelError:
    return ModelError(
        f"the model {model} has no admissible decomposition (the irregular's variance would be"
        f" {canonical.irregular_variance:.3g}); allow an approximation with NOADMISS=1, or choose another model"
    )


def _stationary_change(model: Arima, spec: SeatsSpec) -> Orders | None:
    """Orders that make more sense of a stationary factor."""
    orders, eager, modulus = model.orders, spec.changes.difference_stationary, spec.allocation.modulus
    seasonal_airline, regular_airline = orders._replace(bp=0, bd=1, bq=1), orders._replace(p=0, d=1, q=1)
    for shape, ar, ma, without_ma, airline in (
        (orders[3:], model.bphi, model.btheta, orders._replace(bq=0), seasonal_airline),
        (orders[:3], model.phi, model.theta, orders._replace(q=0), regular_airline),
    ):
        if shape == (1, 0, 1) and ar[0] < 0:
            if ma[0] < ar[0]:
                return without_ma
            if eager and ma[0] > -ar[0]:
                return airline
    if eager and orders[3:] == (1, 0, 0):
        if model.bphi[0] < SEASONAL_MARGIN - modulus:
            return seasonal_airline
        if 0 <= model.bphi[0] <= modulus - SEASONAL_MARGIN:
            return orders._replace(bp=0)
    if spec.changes.drop_positive_bphi and orders[3:5] == (1, 1) and model.bphi[0] >= 0:
        return seasonal_airline
    if eager and orders[:2] == (1, 0) and orders.q != 1 and model.phi[0] < -modulus:
        return regular_airline
    return None


class ModelSearch:
    """`current` is the latest model, and `changes` says how it came about."""

    def __init__(self, values: Array, period: int, has_mean: bool, spec: SeatsSpec) -> None:
        self._values, self._period, self._spec, self._method = values, period, spec, spec.estimation
        self.changes: list[Change] = []
        given = spec.model
        check_length(given.orders, period, len(values))
        if given.fully_fixed:
            model = Arima(given.orders, period, given.coefficients)
            self.current = Filtered(values, model, has_mean, spec)
            if (invertible := off_the_unit_circle(model, self._method.root_bound)) is not model:
                self.current = self._with_model(invertible)
                self.changes.append(
                    Change(
                        "a root was not inside the unit circle",
                        Filtered(values, model, has_mean, spec, self.current.ma),
                        self.current,
                    )
                )
        else:
            start = ModelSpec(given.orders, has_mean, given.coefficients, given.fixed, given.start_from_coefficients)
            self.current = self._estimated(start)
            if self.current.model.orders != given.orders:
                before = Filtered(
                    values, Arima(given.orders, period, (0.0,) * given.orders.coefficient_count), has_mean, spec
                )
                self.changes.append(Change("an estimated AR root reached 1", before, self.current))

    def _estimated(self, spec: ModelSpec) -> Filtered:
        return Filtered(self._values, *estimate_model(self._values, spec, self._period, self._method), self._spec)

    def _with_model(self, model: Arima) -> Filtered:
        return Filtered(self._values, model, self.current.has_mean, self._spec)

    def _adopt(self, new: Filtered, reason: str) -> None:
        self.changes.append(Change(reason, self.current, new))
        self.current = new

    def _poor(self, filtered: Filtered, reference: float = 0.0) -> bool:
        limit = max(self._spec.changes.ljung_box_limit, WORSE_THAN_TRAMO * reference)
        return filtered.deviation > 1e-11 * abs(self._values).max() and filtered.ljung_box.statistic > limit

    def mend_poor_fit(self, handover: Handover) -> None:
        """SEATS's residuals can be much worse than TRAMO's, as its mean is only a plain average."""
        given, reason = self.current, "its residuals were autocorrelated"
        if not self._poor(given, handover.ljung_box):
            return
        meanless = Filtered(self._values, given.model, False, self._spec)
        if given.has_mean and abs(handover.mean_t) < WEAK_MEAN_T and not self._poor(meanless, handover.ljung_box):
            self._adopt(meanless, reason)
        else:
            self._adopt(self._estimated(ModelSpec(given.model.orders, given.has_mean)), reason)

    def try_alternatives(self) -> None:
        """The first whose residuals pass, or else the best."""
        if self.current.model.orders == Orders() and self._poor(self.current):
            possible = [spec for spec in ALTERNATIVES if len(self._values) > 3 * self._period + 12]
            tried = [self.current, *map(self._estimated, possible)]
            best = next(
                (each for each in tried if not self._poor(each)), min(tried, key=lambda each: each.ljung_box.statistic)
            )
            if best is not self.current:
                self._adopt(best, "its residuals were autocorrelated")

    def simplify_stationary_factors(self) -> None:
        for _ in range(MOST_CHANGES):
            model = self.current.model
            if model.orders[3:] == (0, 0, 1):
                without = Arima.of(self._period, model.orders.d, phi=model.phi, theta=model.theta)
                self._adopt(self._with_model(without), "a seasonal MA alone makes no seasonal component")
            elif (orders := _stationary_change(model, self._spec)) and self._period * orders.bd < len(self._values) / 2:
                keeps_mean = self.current.has_mean and orders.d + orders.bd == model.orders.d + model.orders.bd
                self._adopt(self._estimated(ModelSpec(orders, keeps_mean)), "of the shape of a stationary factor")
            else:
                return

    def smooth(self) -> None:
        model, limits = self.current.model, (self._spec.changes.theta_limit, self._spec.changes.btheta_limit)
        if model.orders == Orders():
            capped = tuple(
                min(value, max(limit, -0.99)) if limit < 0 else value
                for value, limit in zip(model.coefficients, limits, strict=True)
            )
            if capped != model.coefficients:
                self._adopt(
                    self._with_model(Arima(model.orders, self._period, capped)), "smoother components were asked for"
                )

    def _decomposed(self, model: Arima) -> Canonical:
        return canonical_decomposition(model, self._spec.allocation)

    def make_admissible(self) -> Canonical:
        policy, tried = self._spec.changes.non_admissible, set()
        while not (canonical := self._decomposed(model := self.current.model)).admissible:
            if policy == "fail":
                raise not_admissible(model, canonical)
            repair = known_repair(model)
            if repair and (repaired := self._decomposed(repair.model)).admissible:
                self._adopt(self._with_model(repair.model), NOT_ADMISSIBLE)
                return repaired
            step = simpler_orders(model)
            tried.add(model.orders)
            if (
                policy == "add_noise"
                or (repair and repair.or_add_noise)
                or step.orders in tried
                or len(tried) > MOST_CHANGES
            ):
                canonical = canonical.with_noise()
                self._adopt(
                    Filtered(self._values, model, self.current.has_mean, self._spec, canonical.ma), NOT_ADMISSIBLE
                )
                break
            self._method = self._method._replace(conditional=self._method.conditional or step.conditional)
            self._adopt(
                self._estimated(ModelSpec(step.orders, self.current.has_mean and step.keeps_mean)), NOT_ADMISSIBLE
            )
            self.simplify_stationary_factors()
        return canonical
