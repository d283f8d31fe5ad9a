"""TRAMO and SEATS: model-based seasonal adjustment."""

from importlib import import_module
from typing import TYPE_CHECKING

from tramoseats.base.errors import TramoSeatsError
from tramoseats.base.version import VERSION

if TYPE_CHECKING:
    from tramoseats.api.calls import adjust, adjust_many
    from tramoseats.api.result import Result
    from tramoseats.api.tables import read_table
    from tramoseats.api.x11 import X11Result, decompose_x11

__all__ = ["Result", "TramoSeatsError", "X11Result", "adjust", "adjust_many", "decompose_x11", "read_table"]
__version__ = VERSION
_HOMES = {
    "adjust": "calls",
    "adjust_many": "calls",
    "Result": "result",
    "read_table": "tables",
    "decompose_x11": "x11",
    "X11Result": "x11",
}


def __getattr__(name: str) -> object:
    """Loaded on first use, so that the commands do not pay for them."""
    if name not in _HOMES:
        raise AttributeError(f"module 'tramoseats' has no attribute {name!r}")
    return globals().setdefault(name, getattr(import_module(f"tramoseats.api.{_HOMES[name]}"), name))
