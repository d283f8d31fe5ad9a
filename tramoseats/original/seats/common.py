"""Pieces that several parts of SEATS's report share."""

from typing import NamedTuple

from tramoseats.decks.fortran import general
from tramoseats.original.blocks import year_table
from tramoseats.seats.result import Estimated
from tramoseats.spec.series import Array

UPPER_NAMES = {
    "trend": "TREND-CYCLE",
    "adjusted": "SA SERIES",
    "seasonal": "SEASONAL",
    "transitory": "TRANSITORY",
    "irregular": "IRREGULAR",
}


def prose(*lines: str, indent: int = 4) -> str:
    return "".join(f"{'':{indent}}{line}\n" if line else "\n" for line in lines)


class Tables(NamedTuple):
    """The year-by-period tables of one series, with the decimals of NDEC and NDEC1."""

    result: Estimated
    level_decimals: int
    other_decimals: int

    def in_levels(self, values: Array) -> str:
        """Of the sample's part of a series, trend-cycle or adjusted series."""
        return year_table("Seats", self.result.series, values[: len(self.result.series)], 0, self.level_decimals)

    def other(self, values: Array) -> str:
        """Of the sample's part of anything else."""
        return self.up_to_the_end(values[: len(self.result.series)])

    def up_to_the_end(self, values: Array) -> str:
        series = self.result.series
        return year_table("Seats", series, values, len(series) - len(values), self.other_decimals)

    def preadjustment(self) -> str:
        result = self.result
        if not result.effects.total.any():
            return ""
        title = f"\n PREADJUSTMENT {'FACTORS' if result.spec.log else 'COMPONENT'}\n Outliers and Other Deterministic Effects"
        return f"{title}\n\n (from TRAMO)\n{self.other(result.percentages(result.preadjustment))}\n\n"

    def arima_series(self) -> str:
        corrected = ' ARIMA SERIES\n (Corrected by TRAMO)\n "Original Series" FOR SEATS\n'
        title = corrected if self.result.handover else " ORIGINAL SERIES\n"
        return title + self.in_levels(self.result.levels(self.result.filtered.values))


def units_note(deviation: float) -> str:
    return f"""
  (*)   IN UNITS OF VAR(A)
        For variances in the units of the series,
        multiply by VAR(a)={general(deviation**2, 12, 4)}
"""


def cells(digits: int, *pairs: tuple[float, int]) -> str:
    """Values in the G style, each with its width."""
    return "".join([general(value, width, digits) for value, width in pairs])
