"""A namelist's values, checked against the parameter table and completed by a release."""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any

from tramoseats.base.errors import InputError
from tramoseats.parameters.table import INPUT, Parameter, Release

# The arrays of ARMA coefficients, in the model's order, each with the array that fixes its entries.
FIXING_FLAGS = {"phi": "jpr", "bphi": "jps", "th": "jqr", "bth": "jqs"}
ROUTINE = {"lam": -1, "iatip": 1, "aio": 2, "noadmiss": 1, "seats": 2}
IDENTIFIED = {"inic": 3, "idif": 3}
# ITRAD under RSA = 1 to 8, and the values of RSA that identify the model. In 942, ITRAD=-2 is the automatic choice.
ROUTINES: dict[Release, tuple[tuple[int, ...], set[int]]] = {
    "1997": ((0, -1, 0, -1, -6, -6, -7, -7), {3, 4, 6, 8}),
    "2001": ((0, -1, 0, -1, -2, -6, -7, -7), {3, 4, 5, 6, 8}),
    "942": ((0, -2, 0, -2, -2, -6, -7, -7), {3, 4, 5, 6, 8}),
}


def _number(parameter: Parameter, value: Any) -> float:
    name, allowed = parameter.name.upper(), parameter.allowed
    finite = isinstance(value, Real) and value < 1e300 and math.isfinite(value)
    if not finite or (parameter.kind is int and value != math.floor(value)):
        raise InputError(f"{name} must be {'a whole number' if parameter.kind is int else 'a number'}, not {value!r}")
    number = int(float(value)) if parameter.kind is int else float(value)
    if isinstance(allowed, set) and number not in allowed:
        raise InputError(f"{name}={number:g} is not possible; use one of {', '.join(map(str, sorted(allowed)))}")
    if isinstance(allowed, tuple) and not allowed[0] <= number <= allowed[1]:
        raise InputError(f"{name}={number:g} is out of range; use a value from {allowed[0]:g} to {allowed[1]:g}")
    return number


def _checked(table: Mapping[str, Parameter], name: str, value: Any) -> Any:
    if name not in table:
        from difflib import get_close_matches

        nearest = get_close_matches(name, table, 1, 0.0)[0]
        raise InputError(f"{name.upper()} is not a parameter; did you mean {nearest.upper()}?")
    parameter = table[name]
    if parameter.kind is str:
        return ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    if parameter.kind is list:
        entries = [value] if isinstance(value, Real | str) else value
        return [None if entry is None else _number(parameter, entry) for entry in entries]
    return _number(parameter, value)


class Settings:
    """The user's values win over those that RSA implies, and those over the release's defaults."""

    def __init__(self, given: Mapping[str, Any], release: Release, table: Mapping[str, Parameter] = INPUT) -> None:
        self.release = release
        self.given = {name: _checked(table, name, value) for name, value in given.items() if value is not None}
        self._table = None if table is INPUT else table
        self._implied: dict[str, Any] = {}
        if rsa := self.given.get("rsa"):
            trading_days, identifying = ROUTINES[release]
            self._implied = ROUTINE | (IDENTIFIED if rsa in identifying else {})
            if trading_days[rsa - 1]:
                self._implied |= {"itrad": trading_days[rsa - 1], "ieast": -1}
        if self.given.get("calendar"):
            self._implied.setdefault("itrad", -2)

    def __getitem__(self, name: str) -> Any:
        if name in self.given:
            return self.given[name]
        return self._implied.get(name, (self._table or INPUT)[name].default_in(self.release))

    def entries(self, name: str, count: int, default: float) -> list[float]:
        """An array's first entries."""
        given = (self[name] or []) + [None] * count
        return [default if entry is None else entry for entry in given[:count]]

    @property
    def fixes_regression(self) -> bool:
        """Nothing is estimated, and the regression coefficients are among what the user gives."""
        return bool(self["rg"]) and self["init"] == 2 and not self["iconce"]

    def with_values(self, **values: Any) -> "Settings":
        return Settings(self.given | values, self.release, self._table or INPUT)

    def warnings(self) -> list[str]:
        notes = []
        for name, value in self.given.items():
            if INPUT[name].idle and value != INPUT[name].default and (INPUT[name].kind is not list or any(value)):
                notes.append(f"{name.upper()} has no effect.")
        later = [name.upper() for name in self.given if INPUT[name].since != "1997"]
        if later and self.release == "1997" and not self["tramo"]:
            notes.append(f"{later[0]} is from a later release, but 1997's defaults apply; --release 942 changes that.")
        for name, fixed in FIXING_FLAGS.items():
            if self[name] and not (self["init"] or self[fixed]):
                notes.append(f"{name.upper()} has no effect without INIT=1, INIT=2 or {fixed.upper()}.")
        if self["rg"] and not self.fixes_regression:
            notes.append("RG has no effect: regression coefficients are solved for exactly, and need no start.")
        if self["kunits"]:
            notes.append(
                f"UNITS=1: the series was multiplied by 1e{3 * self['kunits']}, and all results are in those units."
            )
        if self["nback"] and self["seats"]:
            notes.append("NBACK has no effect when SEATS follows.")
        return notes
