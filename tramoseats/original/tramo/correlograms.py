"""The differenced series, and the correlograms of TRAMO's report."""

import math

import numpy as np

from tramoseats.decks.fortran import general
from tramoseats.diagnostics.residuals import Correlogram
from tramoseats.original.blocks import correlogram, year_table
from tramoseats.original.tramo.regression import interpolation_note
from tramoseats.tramo.assessment import Assessment

TITLE = "\n\n\n\n AUTOCORRELATIONS\n ----------------\n"
BAR = 20  # characters for a correlation of 1


def with_bartlett_errors(sample: Correlogram) -> str:
    return TITLE + correlogram([("", sample.correlations, 4), ("SE", sample.bartlett_se, 4)])


def with_q(sample: Correlogram, coefficients: int) -> str:
    """Of residuals, from a model with so many estimated coefficients."""
    return TITLE + correlogram(
        [
            ("", sample.correlations, 4),
            ("SE", sample.white_noise_se, 4),
            ("Q", sample.cumulative_q, 2),
            ("PV", np.array(sample.q_p_values(coefficients)), 2),
        ]
    )


def differenced_series(assessment: Assessment) -> str:
    result = assessment.result
    text = f"\nNUMBER OF INITIAL OBS. = {assessment.lost:3}\n"
    if result.log:  # the original says so even if LAM=0 was given
        text += "\nLog-Level pretest : LOGS are Selected\n"
    elif result.spec.transform == "test":
        text += "\nLog-Level pretest : LEVELS are Selected\n"
    if assessment.differenced_mean is not None:
        text += f"\n  MEAN OF DIFFERENCED SERIES{general(assessment.differenced_mean, 13, 5)}\n\n"
    text += " DIFFERENCED TRANSFORMED SERIES\n" if result.log else " DIFFERENCED SERIES\n"
    text += year_table("Tramo", result.series, assessment.differenced, assessment.lost)
    text += interpolation_note(result)
    text += with_bartlett_errors(assessment.differenced_correlogram)
    text += "\n\n PARTIAL AUTOCORRELATIONS\n ---------------------\n"
    partial = assessment.differenced_correlogram.partial
    return text + correlogram([("", partial.correlations, 4), ("SE", partial.white_noise_se, 4)])


def _bar(correlation: float, error: float) -> str:
    """From -1 to 1, with I at zero and + at two standard errors."""
    marks = [" "] * (2 * BAR + 1)
    limit = min(round(2 * error * BAR), BAR)
    marks[BAR - limit] = marks[BAR + limit] = "+"
    direction = int(math.copysign(1, correlation))
    for step in range(1, min(round(BAR * abs(correlation)), BAR) + 1):
        marks[BAR + direction * step] = "X"
    marks[BAR] = "I"
    return "".join(marks).rstrip()


def _bars(subject: str, sample: Correlogram) -> str:
    text = f"\n\n GRAPH OF THE {subject}\n\n LAG    VALUE -1{'':18}0{'':19}1\n"
    for lag, (value, error) in enumerate(zip(sample.correlations, sample.white_noise_se, strict=True), 1):
        text += f"{lag:4}{value:9.4f} {_bar(value, error)}\n"
    return text


def bar_graphs(assessment: Assessment) -> str:
    return (
        _bars("AUTOCORRELATIONS OF THE DIFFERENCED SERIES", assessment.noise_correlogram)
        + _bars("PARTIAL AUTOCORRELATIONS OF THE DIFFERENCED SERIES", assessment.noise_correlogram.partial)
        + _bars("AUTOCORRELATIONS OF THE RESIDUALS", assessment.residual_correlogram)
    )
