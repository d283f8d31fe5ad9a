"""From the names on the command line to the decks."""

import os
from collections.abc import Iterator
from pathlib import Path

from tramoseats.base.errors import InputError
from tramoseats.system.files import locate

WILDCARDS = frozenset("*?[")


def _folders() -> Iterator[Path]:
    yield Path()
    yield locate(os.environ.get("SERIES", "SERIES"))
    yield locate("SERIES")


def _matches(pattern: str, folder: Path) -> list[Path]:
    """In the order of their names. As in a shell, a wildcard passes over hidden files."""
    from glob import glob

    names = glob(pattern.replace("\\", "/"), root_dir=folder)  # noqa: PTH207
    return [folder / name for name in sorted(names) if (folder / name).is_file()]


def find_decks(name: str) -> list[Path]:
    """The file of that name. Failing that, all that it matches in the first folder where it matches any."""
    for folder in _folders():
        path = locate(name, folder)
        if path.is_file():
            return [path]
    if WILDCARDS.isdisjoint(name):
        raise InputError("no such file here, in $SERIES or in SERIES/; name the deck with -i", name)
    for folder in _folders():
        if paths := _matches(name, folder):
            return paths
    raise InputError("no file here, in $SERIES or in SERIES/ matches this pattern", name)
