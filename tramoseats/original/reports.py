"""The reports and .cmp files, of which SEATS's never cost TRAMO's, and the files that grow with each series."""

from pathlib import Path

from tramoseats.original.blocks import Program
from tramoseats.original.kinds import is_from_tramo
from tramoseats.original.names import KEPT_FOR_TRAMO
from tramoseats.spec.series import Array
from tramoseats.system.guard import Guard
from tramoseats.system.ledger import Ledger
from tramoseats.system.writing import PendingFile, blocks_of, have_same_contents, is_stream


def columns_text(title: str, columns: dict[str, Array]) -> str:
    """One series' part of a .cmp file."""
    labels = "".join(f"{label:>20}" for label in columns)
    row_format = " %19.10G" * len(columns) + "\n"
    rows = zip(*[column.tolist() for column in columns.values()], strict=True)
    return f"{title}\n{labels}\n" + "".join([row_format % row for row in rows])


def _kept_for_tramo(path: Path) -> Path:
    return path.with_name(f"{path.stem}{KEPT_FOR_TRAMO}{path.suffix}")


class Reports:
    """The files of the output folder that are named by the user or after a series."""

    def __init__(self, program: Program, ledger: Ledger, guard: Guard) -> None:
        self._program = program
        self._ledger = ledger
        self._guard = guard

    def write(self, name: str, text: str) -> None:
        self._ledger.note_named([name])
        if self.make_room(name):
            self._guard.write(self._ledger.folder / name, [text])
            self.renew_kept_copy(name)

    def make_room(self, name: str) -> bool:
        """SEATS keeps TRAMO's NAME.out as NAME.tramo.out, and its .cmp likewise. False if that cannot be done."""
        path = self._ledger.folder / name
        if self._program == "Tramo" or is_stream(path) or not is_from_tramo(path):
            return True
        kept = _kept_for_tramo(path)
        self._ledger.note_named([kept.name])
        if not have_same_contents(kept, path):  # as they have once TRAMO has renewed the copy
            self._guard.write(kept, blocks_of(path))
        return str(kept) not in self._guard.refusals

    def renew_kept_copy(self, name: str) -> None:
        """NAME.tramo.out is never older than TRAMO's last NAME.out."""
        path = self._ledger.folder / name
        kept = _kept_for_tramo(path)
        if self._program == "Tramo" and is_from_tramo(kept) and not is_stream(path) and is_from_tramo(path):
            self._guard.write(kept, blocks_of(path))


class GrowingFiles:
    """Each series adds to them. They get their names on `finish`, so a run that is not whole leaves none."""

    def __init__(self, ledger: Ledger, guard: Guard) -> None:
        self._ledger = ledger
        self._guard = guard
        self.names: dict[str, str] = {}  # the one that each file was asked for by, and the one that it gets
        self._pending: dict[str, PendingFile] = {}  # less those that have to stay as they are
        self._feet: dict[str, str] = {}

    def open(self, name: str, heading: str = "", foot: str = "") -> None:
        if pending := self._guard.open(self._ledger.path_of(self.names[name])):
            self._pending[name] = pending
            self._feet[name] = foot
            pending.write(heading)

    @property
    def opened(self) -> list[str]:
        return [self.names[name] for name in self._pending]

    def append(self, name: str, text: str) -> None:
        if pending := self._pending.get(name):
            pending.write(text)

    def finish(self) -> None:
        for name, pending in self._pending.items():
            pending.write(self._feet[name])
            self._guard.finish(pending)
        self._pending.clear()

    def abandon(self) -> None:
        for pending in self._pending.values():
            pending.abandon()
        self._pending.clear()
