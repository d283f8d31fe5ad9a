"""The sections of TRAMO's report on estimation."""

import cmath
import math

import numpy as np

from tramoseats.arima.polynomials import difference, inverse_roots
from tramoseats.decks.fortran import exponential, fixed, general
from tramoseats.diagnostics.residuals import Correlogram, ratio
from tramoseats.original.blocks import correlogram, heading, numbered_date, year_table
from tramoseats.spec.series import Array
from tramoseats.tramo.assessment import Assessment
from tramoseats.tramo.result import Preadjustment

METHODS = {
    "exact": "EXACT MAXIMUM LIKELIHOOD",
    "unconditional": "UNCONDITIONAL LEAST SQUARES",
    "conditional": "CONDITIONAL LEAST SQUARES",
}
LABELS = {"user": "REG", "fixed_seasonal": "SEAS", "trading_day": "TRAD", "month_length": "TRAD", "easter": "EAST"}
MOST_CORRELATED = 26
AUTOCORRELATIONS = "\n\n\n\n AUTOCORRELATIONS\n ----------------\n"


def _bartlett(values: Array, lags: int) -> str:
    sample = Correlogram.of(values, lags)
    return AUTOCORRELATIONS + correlogram([("", sample.correlations, 4), ("SE", sample.bartlett_se, 4)])


def differenced_series(tests: Assessment, lags: int) -> str:
    result, differences = tests.result, tests.fit.model.differences
    lost, partial = len(differences) - 1, Correlogram.of(tests.ordinary_noise, lags).partial
    estimated_mean = result.mean and result.spec.model.mean_value is None
    mean = f"\n  MEAN OF DIFFERENCED SERIES{general(tests.ordinary_mean, 13, 5)}\n\n" if estimated_mean else ""
    tested = result.log or result.spec.transform == "test"
    choice = f"\nLog-Level pretest : {'LOGS' if result.log else 'LEVELS'} are Selected\n" if tested else ""
    return f"""
NUMBER OF INITIAL OBS. = {lost:3}
{choice}{mean} DIFFERENCED {"TRANSFORMED " * result.log}SERIES
{year_table("Tramo", result.series, difference(result.interpolated, differences), lost)}{_bartlett(tests.ordinary_noise, lags)}

 PARTIAL AUTOCORRELATIONS
 ---------------------
{correlogram([("", partial.correlations, 4), ("SE", partial.white_noise_se, 4)])}"""


def _roots(name: str, coefficients: tuple[float, ...]) -> str:
    text = f" \n {name} INVERSE ROOTS ARE \n NO.     REAL P.     IMAG.P.     MODULUS    ARGUMENT      PERIOD\n"
    for number, root in enumerate(
        sorted(inverse_roots(coefficients), key=lambda root: (round(abs(root), 9), root.imag)), 1
    ):
        angle = math.degrees(cmath.phase(root))
        cells = root.real, root.imag, abs(root), angle
        period = f"{360 / angle:12.7f}" if root.imag else "     2.0 " if angle else "      -  "
        if len(coefficients) > 1:
            text += f"{number:3} {''.join(f'{cell:12.7f}' for cell in cells)}{period}\n"
        else:
            text += f"{number:3}    {''.join(general(cell, 13, 5) for cell in cells)}  {period}\n"
    return text if coefficients else ""


def _correlations(covariance: Array) -> Array:
    deviations = np.sqrt(np.abs(covariance.diagonal()))
    deviations[deviations == 0] = 1.0
    return covariance / deviations / deviations[:, None]


def arma_estimates(tests: Assessment, with_roots: bool) -> str:
    fit, model, errors, rows = tests.fit, tests.fit.model, iter(tests.arma_errors), ""
    for name, factor, step in zip(("PHI", "BPHI", "TH", "BTH"), model.factors, (1, model.period) * 2, strict=True):
        for order, (value, error) in enumerate(zip(factor, errors, strict=False), 1):
            label = name if name[0] == "B" and order == 1 else f"{name}{order}"
            t = fixed(ratio(value, error), 12, 2) if error else f"{'FIXED':>12}"
            rows += f" {label:6}{general(value, 18 + (name == 'PHI'), 5)}{general(error, 18, 5)}{t}{order * step:7}\n"
    names = ("REGULAR AR", "SEASONAL AR", "REGULAR MA", "SEASONAL MA")
    roots = "".join(map(_roots, names, model.factors)) if with_roots else ""
    matrix = "".join("".join(f"{cell:9.3f}" for cell in row)[2:] + "\n" for row in _correlations(tests.arma_covariance))
    sections = [
        " ARIMA MODEL ESTIMATION \n",
        f" METHOD OF ESTIMATION: {METHODS[tests.result.spec.estimation.method]:35}\n",
        " PARAMETER      ESTIMATE           STD ERROR      T RATIO   LAG  \n",
        rows,
        roots,
        " CORRELATIONS OF THE ESTIMATES \n",
        matrix,
        f" AIC \n{fixed(tests.aic, 12, 3)}\n",
        f" BIC \n{fixed(fit.bic, 12, 4)}\n",
        f" FINAL VALUE OF OBJECTIVE FUNCTION: \n{general(fit.objective, 26, 5)}\n",
        f" RADETN:{general(fit.determinant_factor, 24, 15)} \n ITERATIONS:{fit.iterations:13}\n",
        f"  NUMBER OF FUNCTION EVALUATIONS:{2 + fit.iterations * (fit.estimated + 1):13}\n",
    ]
    return "".join("  \n" + section for section in sections)


def regression_estimates(result: Preadjustment) -> str:
    if not result.effects:
        return ""
    rows, counts = "", dict.fromkeys([*LABELS.values(), "OUT", "MU"], 0)
    for effect in result.effects:
        label = "OUT" if effect.outlier else LABELS.get(effect.kind, "MU")
        counts[label] += 1
        name, date = label if label == "MU" else f"{label:4}{counts[label]:6}", ""
        if effect.outlier:
            year, period = result.series.date(effect.outlier.position)
            name, date = (
                f"OUT{counts[label]:2} ({effect.outlier.position + 1:3})",
                f"   {effect.outlier.kind}    ({period:2}{year:5})",
            )
        error = (
            fixed(effect.standard_error, 12, 5)
            if 1e-4 < effect.standard_error < 1e5
            else general(effect.standard_error, 12, 4)
        )
        rows += f" {name:14}{general(effect.coefficient, 17, 5)}    ({error}){fixed(effect.t, 8, 2)}{date}\n"
    text = f"""  \n
 ESTIMATES OF REGRESSION PARAMETERS \n CONCENTRATED OUT OF THE LIKELIHOOD \n
 PARAMETER           VALUE          ST. ERROR     T VALUE
{rows}"""
    covariance = (result.fit.unscaled_covariance * result.fit.variance)[result.fit.gaps :, result.fit.gaps :]
    if len(covariance) <= MOST_CORRELATED:
        shown = _correlations(covariance)
        np.fill_diagonal(shown, covariance.diagonal())
        rows = "".join(
            "".join(exponential(cell, 12, 3) for cell in row[: i + 1]) + "\n" for i, row in enumerate(shown.tolist())
        )
        text += f"\n VAR-CORRELATION MATRIX OF ESTIMATORS \n\n{rows}\n\n"
        text += " VARIANCES ARE IN THE MAIN DIAGONAL; \n OFF-DIAGONAL ELEMENTS ARE CORRELATIONS. \n\n"
    return text


def interpolated_values(result: Preadjustment) -> str:
    text = f"\n\n{heading('INTERPOLATED VALUES')} OBS    DATE         ESTIMATE          STD ERROR        IN LEVELS\n"
    for position, value, error, estimable in result.interpolations:
        cells = "".join(general(cell, 18, 6) for cell in (value, error, result.extended_levels[position]))
        text += f"{numbered_date(result.series, position)}{cells}{'' if estimable else '  NOT ESTIMABLE'}\n"
    return text if result.interpolations else ""


def white_noise(tests: Assessment, lags: int) -> str:
    series, count = tests.result.series, len(tests.residuals)
    counted = f"  \n  \n  NUMBER OF WHITE NOISE RESIDUALS{count:13}\n"
    title = f"{counted}  \n WHITE NOISE RESIDUALS\n"
    if not len(tests.fit.coefficients):
        title = f"  \n  \n RESIDUALS\n{counted}  \n  WHITE NOISE RESIDUALS\n  \n  \n{counted}  WHITE NOISE RESIDUALS\n"
    table = year_table("Tramo", series, tests.residuals, len(series) - count)
    gap = "" if len(tests.fit.coefficients) else "  \n"
    return f"{gap}\n\nACF DIFFERENCED SERIES\n{_bartlett(tests.fit.noise, lags)}{title}  \n{table}"
