"""A cached property without the lock of Python 3.11's, which an automatic run would take some fifty times."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")


class lazy(Generic[Value]):
    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self._compute, self._name, self.__doc__ = compute, compute.__name__, compute.__doc__

    def __get__(self, instance: Any, owner: object = None) -> Value:
        if instance is None:
            raise AttributeError(self._name)
        value = self._compute(instance)
        object.__setattr__(
            instance, self._name, value
        )  # frozen or not; asking for `__dict__` would slow its attributes
        return value
