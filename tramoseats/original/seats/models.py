"""PART 2, first half: the models of the components and of their estimators."""

import numpy as np

from tramoseats.arima.polynomials import differencing, multiplicative, multiply
from tramoseats.decks.fortran import fixed_cells, general, rows
from tramoseats.original.blocks import heading
from tramoseats.original.seats.common import units_note
from tramoseats.original.seats.roots import component_roots, ma_roots, polynomial_roots
from tramoseats.seats.canonical import Name
from tramoseats.seats.result import ModelAnalysis
from tramoseats.spec.series import Array

SIGNALS: tuple[Name, ...] = ("trend", "transitory", "seasonal")
SMALLEST_TERM = 1e-6
# The columns from which a coefficient, a bare power, or a leading 1 goes on to the next line.
COEFFICIENT_BREAK, POWER_BREAK, ONE_BREAK = 106, 113, 117
AR_TITLES: dict[Name, str] = {
    "trend": "TREND-CYCLE",
    "transitory": "TRANSITORY COMPONENT",
    "seasonal": "SEASONAL COMPONENT",
    "adjusted": "SEASONALLY ADJUSTED COMPONENT",
}
ROOT_TITLES: dict[Name, str] = {
    "trend": "TREND-CYCLE",
    "seasonal": "SEASONAL",
    "transitory": "TRANSITORY",
    "adjusted": "SEASONALLY ADJUSTED SERIES",
}
ESTIMATORS: dict[Name, tuple[str, str]] = {
    "adjusted": ("N", "SA SERIES [n(t)]"),
    "trend": ("P", "TREND-CYCLE COMPONENT [P(t)]"),
    "seasonal": ("S", "SEASONAL COMPONENT [S(t)]"),
    "transitory": ("C", " TRANSITORY [C(t)]"),
    "irregular": ("U", "IRREGULAR COMPONENT [U(t)]"),
}


def twelve_a_line(values: Array, width: int, decimals: int) -> str:
    return rows(fixed_cells(values, [width], decimals), 12)


def _coefficients(values: Array) -> str:
    return twelve_a_line(values + 0.0, 8, 4)


def polynomials(title: str, analysis: ModelAnalysis) -> str:
    model, canonical = analysis.model, analysis.canonical
    text = f"\n{heading('PART 2 : DERIVATION OF THE MODELS FOR THE COMPONENTS AND ESTIMATORS')}\n\n\n SERIES TITLE: {title:80}\n"
    text += f"\n MODEL PARAMETERS\n {model.orders}\n\n PARAMETER VALUES : COEFFIC. OF POLYNOMIALS IN B OF THE MODEL (TRUE SIGNS)\n"
    for name, factor, step in (
        ("THETA", model.theta, 1),
        ("BTHETA", model.btheta, model.period),
        ("PHI", model.phi, 1),
        ("BPHI", model.bphi, model.period),
    ):
        text += f"\n {name} PARAMETERS\n{''.join(f'{value:7.2f}' for value in multiplicative((), factor, step))[1:]}\n"
    text += f"\n{heading('NUMERATOR OF THE MODEL (TOTAL MOVING AVERAGE POLYNOMIAL)')}{_coefficients(canonical.ma)}"
    text += f"\n\n\n{heading('FACTORIZATION OF THE TOTAL AUTOREGRESSIVE POLYNOMIAL')}\n"
    for component, name in AR_TITLES.items():
        part = canonical[component]
        text += f"\n STATIONARY AUTOREGRESSIVE {name}\n{_coefficients(part.stationary_ar)}"
        text += f"\n NON-STATIONARY AUTOREGRESSIVE {name}\n{_coefficients(part.differences)}"
        text += f"\n{heading(f'AUTOREGRESSIVE {name}')}{_coefficients(part.ar)}"
    return text + f"\n{heading('TOTAL DENOMINATOR (TOTAL AUTOREGRESSIVE POLYOMIAL)')}{_coefficients(canonical.ar)}"


def component_models(analysis: ModelAnalysis) -> str:
    canonical, text = analysis.canonical, f"\n\n\n{heading('FACTORIZATION OF THE MA POLYN FOR THE COMPONENTS', 0)}"
    for name, title in ROOT_TITLES.items():
        if name in analysis:
            text += ma_roots(f"OF {title}", component_roots(canonical[name].ma))
            text += (
                f"\n     TOTAL SQUARED ERROR={general(canonical[name].factorization_error, 15, 7).replace('E', 'D')}\n"
            )
    text += f"\n      DERIVATION OF THE COMPONENT MODELS :  {'OK':80}\n\n\n\n\n{heading('MODELS FOR THE COMPONENTS', 21)}\n\n\n"
    labels: dict[Name, str] = {
        "trend": "TREND-CYCLE",
        "seasonal": "SEAS.",
        "transitory": "TRANSITORY",
        "irregular": "",
        "adjusted": "SEASONALLY ADJUSTED",
    }
    for name, label in labels.items():
        part, gap = canonical[name], "\n" * (name == "adjusted")
        if name == "irregular":
            text += f"\n\n\n IRREGULAR\n VAR. (*){part.variance:13.5f}\n"
        elif name in analysis:
            text += f"\n\n\n {label} NUMERATOR (MOVING AVERAGE POL.)\n{twelve_a_line(part.ma, 11, 5)}{gap}"
            text += f" {label} DENOMINATOR (AUTOREGRESSIVE POL.)\n{twelve_a_line(part.ar, 11, 5)} INNOV. VAR. (*){part.variance:12.6f}\n"
    return text + units_note(analysis.deviation)


def polynomial_terms(polynomial: Array, operator: str) -> list[str]:
    """The pieces between which a line may break."""
    if polynomial.tolist() == [1, -2, 1]:
        return [f"[(1-{operator})^2]"]
    terms = []
    for power, value in enumerate(polynomial.tolist()[1:], 1):
        symbol = operator if power == 1 else f"{operator}^{power}"
        if abs(abs(value) - 1) < 1e-5:
            terms.append("-+"[value > 0] + symbol)
        elif abs(value) >= SMALLEST_TERM:
            text = f"{value:+.4f}" if 0.001 <= abs(value) < 10 else "-+"[value > 0] + general(abs(value), 11, 4).strip()
            terms.append(f" {text:>7}{symbol}")
    return ["(", "1", *terms[:-1], terms[-1] + ")"] if terms else []


def _autoregression(analysis: ModelAnalysis, names: list[Name], operator: str) -> list[str]:
    """Of the sum of these components: each one's stationary factor, then the differences."""
    parts, (_, d, _, _, bd, _) = [analysis.canonical[name] for name in names], analysis.model.orders
    differences = [multiply(*[part.differences for part in parts])]
    if {"trend", "seasonal"} <= {*names}:
        differences = [differencing(d, 0, 1), differencing(0, bd, analysis.model.period)]
    factors = [part.stationary_ar for part in parts] + differences
    return [term for factor in factors for term in polynomial_terms(factor, operator)]


def _equation(*pieces: str) -> str:
    lines = [" " * 8]
    for piece in pieces:
        limit = (
            COEFFICIENT_BREAK
            if piece[0] == " "
            else POWER_BREAK
            if piece[0] in "+-"
            else ONE_BREAK
            if piece == "1"
            else None
        )
        if limit and len(lines[-1]) >= limit:
            lines.append(" " * 8)
        lines[-1] += piece
    return "\n        \n" + "\n".join(lines) + "\n"


def _scaled(polynomial: Array) -> tuple[float, Array]:
    """Its first coefficient, and the polynomial divided by that."""
    return (
        (float(polynomial[0]), polynomial / polynomial[0]) if len(polynomial) and polynomial[0] else (0.0, np.ones(1))
    )


def estimator_models(analysis: ModelAnalysis) -> str:
    text, leads = (
        "\n\n    ARIMA MODEL FOR ESTIMATORS\n\n    The innovations a(t) are those of the observed series\n",
        polynomial_terms(analysis.canonical.ma, "F"),
    )
    for number, name in enumerate((name for name in ESTIMATORS if name in analysis), 1):
        (letter, title), estimator = ESTIMATORS[name], analysis[name]
        own = [each for each in SIGNALS if each == name or (name == "adjusted" and each != "seasonal")]
        part, ar = estimator.component, _autoregression(analysis, own, "B")
        (concurrent, past), (revision, future) = _scaled(estimator.weights.past), _scaled(estimator.weights.future)
        numerator = (
            *polynomial_terms(part.ma, "B"),
            *polynomial_terms(part.ma, "F"),
            *(_autoregression(analysis, [each for each in SIGNALS if each not in own], "F")),
        )
        text += f"\n\n      {number}. {title}\n\n\n\n        (1) HISTORICAL ESTIMATOR\n"
        text += _equation(*leads, *ar, f"{letter}(t)=K{letter}", *numerator, "a(t)")
        text += f"\n        K{letter}={general(part.variance, 14, 6)}\n\n\n        (2) CONCURRENT ESTIMATOR[{letter}(t|t)]\n"
        text += _equation(*ar, f"{letter}(t|t)=Kc{letter}", *polynomial_terms(past, "B"), "a(t)")
        text += f"\n        Kc{letter}={general(concurrent, 14, 6)}\n{ma_roots('of concurrent estimator', polynomial_roots(past)) if len(past) > 1 else ''}"
        text += "\n\n        (3) REVISION IN CONCURRENT ESTIMATOR [R(t|t)]\n"
        text += _equation(*leads, f"R(t|t)=Kr{letter} F", *polynomial_terms(future, "F"), "a(t)")
        text += f"\n        Kr{letter}={general(revision, 14, 6)}\n"
    return text
