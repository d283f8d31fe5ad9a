"""An $INPUT namelist's values, completed by what RSA implies and by a release's defaults."""

from collections.abc import Mapping
from typing import Any

from tramoseats.parameters import table
from tramoseats.parameters.releases import Release

# The arrays of ARMA coefficients, in the model's order, each with the array that fixes its entries.
FIXING_FLAGS = {"phi": "jpr", "bphi": "jps", "th": "jqr", "bth": "jqs"}


def _implied_by_routine(rsa: int, release: Release) -> dict[str, int]:
    """The parameters that RSA stands for (1997 manual, section 3.1)."""
    if rsa == 0:
        return {}
    implied = {"lam": -1, "iatip": 1, "aio": 2, "noadmiss": 1, "seats": 2}
    if rsa in release.identifying_routines:
        implied |= {"inic": 3, "idif": 3}
    if rsa in release.routine_trading_days:
        implied |= {"itrad": release.routine_trading_days[rsa], "ieast": -1}
    return implied


class Settings(
    table.RunGroup,
    table.PrintingGroup,
    table.ModelGroup,
    table.EstimationGroup,
    table.IdentificationGroup,
    table.OutliersGroup,
    table.RegressionGroup,
    table.ForecastsGroup,
    table.DecompositionGroup,
    table.TerrorGroup,
    table.HandedOverGroup,
    table.IdleGroup,
):
    """The user's values win over those that RSA implies, and those over the release's defaults."""

    def __init__(self, given: Mapping[str, Any], release: Release) -> None:
        super().__init__(given, release)
        implied = _implied_by_routine(self.rsa, release)
        if self.calendar:
            implied.setdefault("itrad", -2)
        vars(self).update(implied | self.given)

    def entries(self, name: str, count: int, default: float) -> list[float]:
        """An array's first entries."""
        given = (self[name] or []) + [None] * count
        return [default if entry is None else entry for entry in given[:count]]

    @property
    def fixes_regression(self) -> bool:
        """Nothing is estimated, and the regression coefficients are among what the user gives."""
        return bool(self.rg) and self.init == 2 and not self.iconce

    def warnings(self) -> list[str]:
        notes = []
        for name, value in self.given.items():
            idle = table.IdleGroup.parameters.get(name)
            if idle and value != idle.default and (idle.kind is not list or any(value)):
                notes.append(f"{name.upper()} has no effect.")
        later = [name.upper() for name in self.given if self.parameters[name].since.rank > 0]
        if later and self.release.rank == 0 and not self.tramo:
            notes.append(f"{later[0]} is from a later release, but 1997's defaults apply; --release 942 changes that.")
        for name, fixed in FIXING_FLAGS.items():
            if self[name] and not (self.init or self[fixed]):
                notes.append(f"{name.upper()} has no effect without INIT=1, INIT=2 or {fixed.upper()}.")
        if self.rg and not self.fixes_regression:
            notes.append("RG has no effect: regression coefficients are solved for exactly, and need no start.")
        if self.kunits:
            notes.append(
                f"UNITS=1: the series was multiplied by 1e{3 * self.kunits}, and all results are in those units."
            )
        if self.nback and self.seats:
            notes.append("NBACK has no effect when SEATS follows.")
        return notes
