"""`Record` is `typing.NamedTuple`, but quicker to define.

Python compiles a constructor for each named tuple, and a run's hundred records would take a tenth of its time. Here
the records of one length share what Python made for the first, under their own names.
"""

from collections import namedtuple
from collections.abc import Iterable
from functools import cache
from types import FunctionType
from typing import TYPE_CHECKING, Any

__all__ = ["Record"]


@cache
def _pattern(length: int) -> Any:
    return namedtuple("Pattern", [f"field_{index}" for index in range(length)])


def _constructor(name: str, fields: tuple[str, ...], defaults: dict[str, object]) -> FunctionType:
    if tuple(defaults) != fields[len(fields) - len(defaults) :]:
        raise TypeError(f"the fields of {name} that have a default must come last")
    pattern = _pattern(len(fields)).__new__
    code = pattern.__code__.replace(co_varnames=("_kind", *fields), co_qualname=name)
    return FunctionType(code, pattern.__globals__, name, tuple(defaults.values()))


class _RecordType(type):
    def __new__(cls, name: str, bases: tuple[type, ...], body: dict[str, Any]) -> Any:
        kind = super().__new__(cls, name, bases, body | {"__slots__": ()})
        if fields := tuple(kind.__annotations__):
            defaults = {field: body[field] for field in fields if field in body}
            pattern = _pattern(len(fields))
            members = {field: getattr(pattern, place) for field, place in zip(fields, pattern._fields, strict=True)}
            members["__new__"] = staticmethod(_constructor(name, fields, defaults))
            members |= {"_fields": fields, "__match_args__": fields, "_field_defaults": defaults}
            for member, value in members.items():
                setattr(kind, member, value)
        return kind


if TYPE_CHECKING:
    from typing import NamedTuple as Record
else:

    class Record(tuple, metaclass=_RecordType):
        @classmethod
        def _make(cls, values: Iterable[object]) -> "Record":
            return cls(*values)

        def _replace(self, /, **changes: object) -> "Record":
            changed = tuple.__new__(type(self), map(changes.pop, self._fields, self))
            if changes:
                raise TypeError(f"{type(self).__name__} has no field {', '.join(changes)}")
            return changed

        __replace__ = _replace

        def _asdict(self) -> dict[str, object]:
            return dict(zip(self._fields, self, strict=True))

        def __getnewargs__(self) -> tuple[object, ...]:
            return tuple(self)

        def __repr__(self) -> str:
            fields = ", ".join(f"{field}={value!r}" for field, value in self._asdict().items())
            return f"{type(self).__name__}({fields})"
