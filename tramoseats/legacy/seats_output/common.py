"""Pieces that several parts of SEATS's report share."""

from tramoseats.legacy.blocks import year_table
from tramoseats.legacy.fortran import general
from tramoseats.seats.result import Decomposition
from tramoseats.series import Array

BLANK = " \n"
UPPER_NAMES = {
    "trend": "TREND-CYCLE",
    "adjusted": "SA SERIES",
    "seasonal": "SEASONAL",
    "transitory": "TRANSITORY",
    "irregular": "IRREGULAR",
}


def heading(text: str, indent: int = 1) -> str:
    return f"{'':{indent}}{text}\n{'':{indent}}{'-' * len(text)}\n"


def prose(*lines: str, indent: int = 4) -> str:
    return "".join(f"{'':{indent}}{line}\n" if line else "\n" for line in lines)


def sample_table(result: Decomposition, values: Array) -> str:
    return year_table("Seats", result.series, values[: len(result.series)])


def preadjustment(result: Decomposition) -> str:
    title = f"\n PREADJUSTMENT {'FACTORS' if result.spec.log else 'COMPONENT'}\n Outliers and Other Deterministic Effects\n\n (from TRAMO)\n"
    return (
        f"{title}{sample_table(result, result.percentages(result.preadjustment))}\n\n"
        if result.effects.total.any()
        else ""
    )


def arima_series(result: Decomposition) -> str:
    title = (
        ' ARIMA SERIES\n (Corrected by TRAMO)\n "Original Series" FOR SEATS\n'
        if result.handover
        else " ORIGINAL SERIES\n"
    )
    return title + sample_table(result, result.levels(result.filtered.values))


def units_note(deviation: float) -> str:
    return f"""
  (*)   IN UNITS OF VAR(A)
        For variances in the units of the series,
        multiply by VAR(a)={general(deviation**2, 12, 4)}
"""


def cells(digits: int, *pairs: tuple[float, int]) -> str:
    """Values in the G style, each with its width."""
    return "".join([general(value, width, digits) for value, width in pairs])
