"""Which files of a folder a program wrote, so that no other is ever removed."""

import os
import re
from contextlib import suppress
from pathlib import Path

LISTED_NAME = re.compile(r"(\w+/)?[^/\\:]*[^/\\:.]")  # none leads out of its folder
# Release 1.0.0 kept one list of both kinds of name. These were the endings of its fixed ones.
FIXED_SUFFIXES_OF_1_0 = {"", ".out", ".m", ".txt", ".log", ".reg", ".t", ".t2", ".t3", ".t4", ".t4f", ".t5"}


def _remove(listing: str) -> None:
    with suppress(FileNotFoundError):
        os.unlink(listing)


class Ledger:
    """The names that one program has written in one folder, in two hidden lists there."""

    def __init__(self, folder: Path, program: str) -> None:
        self.folder = folder
        self._prefix = str(folder / "*").removesuffix("*")
        self._fixed_list = self.path_of(f".{program.lower()}.fixed")
        self._named_list = self.path_of(f".{program.lower()}.named")
        self._list_of_1_0 = self.path_of(f".{program.lower()}.files")
        self._named: set[str] | None = None

    def path_of(self, name: str) -> str:
        """As `str(folder / name)`, in a tenth of the time."""
        return self._prefix + name.replace("/", os.sep)

    def _read(self, listing: str) -> list[str]:
        try:
            with open(listing, "rb", buffering=0) as file:
                names = file.read().decode("utf-8", "surrogateescape").replace("\r\n", "\n").split("\n")
        except (FileNotFoundError, NotADirectoryError):
            return []
        return list(filter(LISTED_NAME.fullmatch, dict.fromkeys(names)))

    def _append(self, listing: str, names: list[str]) -> None:
        if names:
            with open(listing, "ab") as file:
                file.write("\n".join([*names, ""]).encode("utf-8", "surrogateescape"))

    def fixed(self) -> list[str]:
        """The last run's files with fixed names."""
        earlier = [name for name in self._read(self._list_of_1_0) if Path(name).suffix in FIXED_SUFFIXES_OF_1_0]
        return earlier + self._read(self._fixed_list)

    def named(self) -> list[str]:
        """The files of any run that were named by the user or after a series."""
        earlier = [name for name in self._read(self._list_of_1_0) if Path(name).suffix not in FIXED_SUFFIXES_OF_1_0]
        return earlier + self._read(self._named_list)

    def files(self) -> list[Path]:
        """Those of both kinds that are still there."""
        paths = (self.folder / name for name in dict.fromkeys(self.fixed() + self.named()))
        return [path for path in paths if path.is_file()]

    def note_fixed(self, names: list[str]) -> None:
        self._append(self._fixed_list, names)

    def note_named(self, names: list[str]) -> None:
        if not names:
            return
        if self._named is None:
            self._named = set(self._read(self._named_list))
        self._append(self._named_list, [name for name in names if name not in self._named])
        self._named.update(names)

    def forget_fixed(self) -> None:
        if os.path.exists(self._list_of_1_0):
            self.note_named(self.named())
            _remove(self._list_of_1_0)
        _remove(self._fixed_list)

    def forget_all(self) -> None:
        for listing in (self._fixed_list, self._named_list, self._list_of_1_0):
            _remove(listing)
