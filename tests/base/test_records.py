"""A record against the same class as a `typing.NamedTuple`."""

import copy
import inspect
import pickle
from typing import NamedTuple

import pytest

from tramoseats.base.records import Record


class Ours(Record):
    kind: str
    position: int
    size: float = 1.5
    fixed: bool = False

    @property
    def label(self):
        return f"{self.kind} {self.position}"


class Pythons(NamedTuple):
    kind: str
    position: int
    size: float = 1.5
    fixed: bool = False

    @property
    def label(self):
        return f"{self.kind} {self.position}"


class AsLong(Record):
    p: int
    d: int
    q: int
    mean: bool = True


def matched(kind):
    match kind("AO", 7):
        case kind(_, position, size):
            return position, size
    return None


USES = {
    "defaults": lambda kind: tuple(kind("AO", 7)),
    "keywords": lambda kind: tuple(kind(fixed=True, position=7, kind="AO")),
    "fields": lambda kind: [getattr(kind("AO", 7, 2.0, True), name) for name in ("kind", "position", "size", "fixed")],
    "property": lambda kind: kind("AO", 7).label,
    "replace": lambda kind: kind("AO", 7)._replace(size=3.0, kind="LS")._asdict(),
    "make": lambda kind: kind._make(iter(["AO", 7, 2.0, True])).size,
    "names": lambda kind: (kind._fields, kind._field_defaults, list(inspect.signature(kind).parameters)),
    "repr": lambda kind: repr(kind("AO", 7)).removeprefix(kind.__name__),
    "hash": lambda kind: hash(kind("AO", 7)),
    "pickle": lambda kind: pickle.loads(pickle.dumps(kind("AO", 7, 2.0)))._asdict(),
    "copy": lambda kind: copy.deepcopy(kind("AO", 7, fixed=True))._asdict(),
    "match": matched,
}
MISTAKES = {
    "too few": lambda kind: kind("AO"),
    "too many": lambda kind: kind("AO", 7, 2.0, True, 0),
    "twice": lambda kind: kind("AO", 7, kind="LS"),
    "unknown": lambda kind: kind("AO", 7, sise=2.0),
    "unknown replaced": lambda kind: kind("AO", 7)._replace(sise=2.0),
    "changed": lambda kind: setattr(kind("AO", 7), "size", 2.0),
    "added": lambda kind: setattr(kind("AO", 7), "sise", 2.0),
}


@pytest.mark.parametrize("use", USES.values(), ids=USES)
def test_a_record_does_what_a_named_tuple_does(use):
    assert use(Ours) == use(Pythons)


@pytest.mark.parametrize("kind", [Ours, Pythons])
@pytest.mark.parametrize("mistake", MISTAKES.values(), ids=MISTAKES)
def test_it_refuses_what_a_named_tuple_refuses(mistake, kind):
    with pytest.raises((TypeError, ValueError, AttributeError)):
        mistake(kind)


def test_records_of_one_length_keep_their_own_names_and_defaults():
    assert AsLong(q=1, d=2, p=3)._asdict() == {"p": 3, "d": 2, "q": 1, "mean": True}
    with pytest.raises(TypeError, match=r"AsLong.*'kind'"):
        AsLong(0, 1, 1, kind="AO")


def test_a_default_cannot_slide_to_a_later_field():
    with pytest.raises(TypeError, match="must come last"):

        class Misplaced(Record):
            first: int = 0
            second: int
