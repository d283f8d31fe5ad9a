"""Neighbours of a model that has no admissible decomposition."""

from typing import NamedTuple

from tramoseats.arima.model import Arima
from tramoseats.arima.polynomials import inverse_roots
from tramoseats.spec.model import Orders

TREND_ROOT = 0.5


class Repair(NamedTuple):
    model: Arima
    or_add_noise: bool = False  # if it fails, rather than change the orders


class Step(NamedTuple):
    orders: Orders
    keeps_mean: bool = True
    conditional: bool = False  # estimation is by conditional least squares from here on


def _monthly_pair(root: float, btheta: float) -> tuple[float, float]:
    if root <= 0.15:
        return root, 0.0
    if root <= 0.33:
        return (root, 0.0) if btheta > 0 else (0.15, btheta)
    return (0.5, min(btheta, 0.0)) if root <= 0.5 else (root, 1 - 2 * root)


def _quarterly_pair(root: float, btheta: float) -> tuple[float, float]:
    if root <= 0.15:
        return root, 0.35 if root <= -0.5 else root + 0.4 if root <= -0.15 else 0.25
    if root <= 0.33:
        return 0.15, min(btheta, 0.2)
    return (0.5, min(btheta, 0.0)) if root < 0.5 else (root, 0.3)


def _twice_differenced(theta: tuple[float, ...], btheta: float, period: int) -> tuple[tuple[float, ...], float]:
    btheta = min(btheta, -0.1)
    slack = 3 * (btheta + 0.1) / 11
    if theta and period == 12:
        return (min(theta[0], -5 * (1 + btheta) / 9),), btheta
    return ((-0.6 - slack,) if theta and period == 4 and theta[0] > 0.6 - slack else theta), btheta


def known_repair(model: Arima) -> Repair | None:
    """For the small models whose admissible region is known: a nearby point in it. A zero drops the seasonal MA."""
    p, d, q, bp, bd, bq = model.orders
    if (bp, bd) != (0, 1) or bq > 1:
        return None
    period, theta, add_noise = model.period, model.theta, False
    root, btheta = -sum(model.phi[:1]), sum(model.btheta)
    if period == 12 and (p, d, q, bq) == (1, 1, 0, 0):
        root = 0.55
    elif period in (4, 12) and p <= 1 and (d, q, bq) == (1, 0, 1):
        (root, btheta), add_noise = (_monthly_pair if period == 12 else _quarterly_pair)(root, btheta), True
    elif period == 4 and (p, d, q) == (1, 0, 0):
        btheta, add_noise = -0.95 if btheta < -0.95 else 0.15 if root <= -0.65 else 0.3 if root >= 0.45 else 0.0, True
    elif p or q > 1:
        return None
    elif d == 2:
        theta, btheta = _twice_differenced(theta, btheta, period)
    elif d == 1 or (d == 0 and period == 4):
        btheta = min(btheta, 0.0) * d
    repaired = Arima.of(period, d, 1, phi=(-root,) * p, theta=theta, btheta=(btheta,) if btheta else ())
    return Repair(repaired, add_noise) if add_noise or repaired != model else None


def simpler_orders(model: Arima) -> Step:
    """The next orders to estimate."""
    orders = model.orders
    p, d, q, bp, bd, bq = orders
    if p:
        rises = d < 2 and any(root.imag == 0 and root.real > TREND_ROOT for root in inverse_roots(model.phi))
        return Step(orders._replace(p=p - 1, d=d + rises, q=min(q + 1, p - 1 + d + rises, 3)), not rises)
    if bp:
        if model.bphi[0] <= 0 or bd:
            return Step(orders._replace(bp=0, bd=1, bq=1), conditional=True)
        if (d, q) != (1, 1):
            return Step(orders._replace(d=1, q=1), d > 0, True)
        return Step(orders._replace(bq=0) if bq else orders._replace(bp=0), conditional=True)
    if bd == 0:
        return Step(orders._replace(bq=0), conditional=True) if bq else Step(orders._replace(q=max(q - 1, 1)))
    if d == 0:
        return Step(orders._replace(q=q - 1), conditional=True) if q > 1 else Step(Orders(), False, True)
    if d == 1:
        return Step(orders._replace(q=2), conditional=True) if q > 2 else Step(Orders())
    return Step(orders._replace(q=max(q - 1, 0)), conditional=True)
