"""The errors that users see. Any other exception is a bug."""

from collections.abc import Iterator
from contextlib import contextmanager


class TramoSeatsError(Exception):
    """A failure that one message explains: its cause and, where there is one, the remedy."""


class InputError(TramoSeatsError, ValueError):
    """A file, parameter or value that cannot be used as given."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause, self.file, self.line = cause, file, line

    def __str__(self) -> str:
        place = [part for part in (self.file, self.line and f"line {self.line}") if part]
        if place:
            return f"{', '.join(place)}: {self.cause}"
        return self.cause


class ModelError(TramoSeatsError):
    """A model that cannot be estimated or decomposed."""


@contextmanager
def needs_extra(name: str) -> Iterator[None]:
    """Around the import of an optional library."""
    try:
        yield
    except ImportError as error:
        raise TramoSeatsError(f"this needs {error.name}; install tramoseats with the extra [{name}]") from None
