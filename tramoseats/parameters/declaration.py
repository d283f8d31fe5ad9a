"""How a parameter is declared: once, as a typed attribute of its namelist, which checks the values given to it."""

import math
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any, ClassVar, Generic, Self, TypeAlias, TypeVar

from tramoseats.base.errors import InputError
from tramoseats.parameters.releases import RELEASE_1997, Release

Value = TypeVar("Value")
Allowed: TypeAlias = tuple[float, float] | set[int]  # the ends of a range, or the choices
Default: TypeAlias = Value | tuple[Value, Value, Value]  # one for all releases, or those of 1997, 2001 and 942
Entries: TypeAlias = list[float | None]  # None where an array's entry is not given

FLAG: Allowed = {0, 1}
SHARE: Allowed = (0, 1)
POSITIVE: Allowed = (1e-300, math.inf)
ANY: Allowed = (-math.inf, math.inf)


def _is_finite(value: object) -> bool:
    try:
        return isinstance(value, Real) and math.isfinite(value)
    except OverflowError:  # a whole number beyond any real one
        return False


class Parameter(Generic[Value]):
    """Read from a namelist that was not given it, it is its default in that namelist's release."""

    def __init__(self, kind: type, allowed: Allowed, default: Default[Value], help: str, since: Release) -> None:
        self.kind = kind  # int, float, str, or list for an array of reals
        self.allowed = allowed
        self.default = default
        self.help = help
        self.since = since

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, namelist: "Namelist", owner: object = None) -> Value:
        return self.default_in(namelist.release)

    def default_in(self, release: Release) -> Value:
        if isinstance(self.default, tuple):
            return self.default[release.rank]
        return self.default

    def checked(self, value: Any) -> object:
        if self.kind is str:
            if isinstance(value, list | tuple):
                return ",".join(map(str, value))
            return str(value)
        if self.kind is list:
            if isinstance(value, Iterable) and not isinstance(value, str):
                entries = value
            else:
                entries = [value]
            return [None if entry is None else self._checked_number(entry) for entry in entries]
        if isinstance(value, list | tuple):
            given = ", ".join(map(str, value))
            raise InputError(f"{self.name.upper()} takes one value and no index, but is given {given}")
        return self._checked_number(value)

    def _checked_number(self, value: Any) -> float:
        name, allowed = self.name.upper(), self.allowed
        finite = _is_finite(value)
        if self.kind is int and not (finite and value == math.floor(value)):
            raise InputError(f"{name} must be a whole number, not {value!r}")
        if not finite:
            raise InputError(f"{name} must be a number, not {value!r}")
        number = int(value) if self.kind is int else float(value)
        if isinstance(allowed, set):
            if number not in allowed:
                choices = ", ".join(map(str, sorted(allowed)))
                raise InputError(f"{name}={number:g} is not possible; use one of {choices}")
        else:
            lowest, highest = allowed
            if not lowest <= number <= highest:
                raise InputError(f"{name}={number:g} is out of range; use a value from {lowest:g} to {highest:g}")
        return number


def flag(default: Default[int], help: str, since: Release = RELEASE_1997) -> Parameter[int]:
    return Parameter(int, FLAG, default, help, since)


def whole(allowed: Allowed, default: Default[int], help: str, since: Release = RELEASE_1997) -> Parameter[int]:
    return Parameter(int, allowed, default, help, since)


def real(allowed: Allowed, default: Default[float], help: str, since: Release = RELEASE_1997) -> Parameter[float]:
    return Parameter(float, allowed, default, help, since)


def optional_whole(allowed: Allowed, help: str, since: Release = RELEASE_1997) -> Parameter[int | None]:
    """None unless it is given: its default follows from the series or from other parameters."""
    return Parameter(int, allowed, None, help, since)


def optional_real(
    allowed: Allowed, help: str, since: Release = RELEASE_1997, default: Default[float | None] = None
) -> Parameter[float | None]:
    return Parameter(float, allowed, default, help, since)


def array(allowed: Allowed, help: str, since: Release = RELEASE_1997) -> Parameter[Entries | None]:
    return Parameter(list, allowed, None, help, since)


def text(help: str, since: Release = RELEASE_1997) -> Parameter[str]:
    return Parameter(str, ANY, "", help, since)


class Namelist:
    """The values that were given, checked, and a release's defaults for the rest."""

    heading: ClassVar[str]  # of its section in the manual
    parameters: ClassVar[dict[str, Parameter[Any]]] = {}

    def __init_subclass__(cls) -> None:
        cls.parameters = {
            name: each for group in cls.__mro__ for name, each in vars(group).items() if isinstance(each, Parameter)
        }

    def __init__(self, given: Mapping[str, Any], release: Release) -> None:
        self.release = release
        self.given: dict[str, Any] = {
            name: self._parameter(name).checked(value) for name, value in given.items() if value is not None
        }
        vars(self).update(self.given)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and (self.given, self.release) == (other.given, other.release)

    def __hash__(self) -> int:
        """So that what follows from a namelist alone can be kept from one series to the next."""
        return hash(frozenset([tuple(value) if isinstance(value, list) else value for value in self.given.values()]))

    def _parameter(self, name: str) -> Parameter[Any]:
        if name not in self.parameters:
            from difflib import get_close_matches

            (nearest,) = get_close_matches(name, self.parameters, n=1, cutoff=0.0)
            raise InputError(f"{name.upper()} is not a parameter; did you mean {nearest.upper()}?")
        return self.parameters[name]

    def is_changed(self, name: str) -> bool:
        """Whether it was given, and differs from its default. An array counts if an entry is not 0."""
        if name not in self.given:
            return False
        value = self.given[name]
        if isinstance(value, list):
            return any(value)
        return bool(value != self.parameters[name].default_in(self.release))

    def with_values(self, **values: Any) -> Self:
        """None takes a value back."""
        return type(self)(self.given | values, self.release)
