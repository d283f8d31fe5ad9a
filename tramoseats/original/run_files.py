"""Where the output of one run of `tramo` or `seats` goes, under the rule of `system.guard`."""

from pathlib import Path
from typing import NamedTuple, Self

from tramoseats.base.errors import InputError
from tramoseats.original.blocks import Program, version_line
from tramoseats.original.graph_files import AfterSeries, GraphName
from tramoseats.original.handover_file import HandoverFile
from tramoseats.original.kinds import files_named_in, is_from_tramo
from tramoseats.original.names import GRAPH_FOLDERS, KEPT_FOR_TRAMO, SHARED_STEMS, Folders, SeriesNames, folder_name
from tramoseats.original.output import Rows, SeriesOutput
from tramoseats.parameters.job import Job
from tramoseats.parameters.releases import Release
from tramoseats.spec.series import Array
from tramoseats.system.files import locate
from tramoseats.system.guard import Guard, Target, check_folder
from tramoseats.system.ledger import Ledger
from tramoseats.system.writing import PendingFile, Unreplaceable, blocks_of, is_stream

# The programs whose files with fixed names a run outdates. SEATS's old results do not belong to TRAMO's new ones.
OUTDATED: dict[Program, tuple[Program, ...]] = {"Tramo": ("Tramo", "Seats"), "Seats": ("Seats",)}


class Destination(NamedTuple):
    folders: Folders
    one_name: str | None = None  # -OF
    handover: Path | None = None  # -k; TRAMO writes seats.itr without it


def columns_text(title: str, columns: dict[str, Array]) -> str:
    """One series' part of a .cmp file."""
    labels = "".join(f"{label:>20}" for label in columns)
    row_format = " %19.10G" * len(columns) + "\n"
    rows = zip(*[column.tolist() for column in columns.values()], strict=True)
    return f"{title}\n{labels}\n" + "".join([row_format % row for row in rows])


def _kept_for_tramo(path: Path) -> Path:
    return path.with_name(f"{path.stem}{KEPT_FOR_TRAMO}{path.suffix}")


class _SharedFile(NamedTuple):
    pending: PendingFile
    foot: str


class RunFiles:
    """Making one only checks that the run can start. Entering it removes what the run outdates.

    The files that all series share get their names on leaving, and only if the run is whole.
    """

    def __init__(self, program: Program, release: Release, deck: Path, destination: Destination) -> None:
        self._program = program
        self._folders = destination.folders
        self._one_name = destination.one_name
        self._output = Ledger(self._folders.output, program)
        self._graph = Ledger(self._folders.graph, program)
        self._subfolders = {
            name: locate(folder_name(name, release), self._folders.graph).name for name in GRAPH_FOLDERS
        }
        self._names = SeriesNames(program, release)
        self._shared: dict[str, _SharedFile | None] = {}  # None for one that has to stay as it is
        self._any_success = False

        regressors = files_named_in(deck)
        self._guard = Guard([deck, *regressors])
        self._handover = HandoverFile(destination.handover, regressors)
        self._check()

    def _check(self) -> None:
        for folder in self._folders:
            check_folder(folder)
        targets = [Target("-OF", self._folders.output / name) for name in self._collecting_files]
        if self._one_name and self._one_name.lower() in SHARED_STEMS:
            raise InputError(f"-OF would replace the programs' own {self._one_name}.out; give another name")
        self._guard.check(targets)
        self._handover.check(targets)

    @property
    def _collecting_files(self) -> tuple[str, ...]:
        return (f"{self._one_name}.out", f"{self._one_name}.cmp") if self._one_name else ()

    @property
    def refusals(self) -> list[Unreplaceable]:
        """Why each file that should have been replaced was not."""
        return list((self._guard.refusals | self._handover.guard.refusals).values())

    def __enter__(self) -> Self:
        for folder in self._folders:
            folder.mkdir(parents=True, exist_ok=True)
        if self._program == "Tramo":
            self._handover.remove_earlier(self._folders.output, self._guard)
        for folder in self._folders:
            for program in OUTDATED[self._program]:
                self._guard.remove_fixed(Ledger(folder, program))
        return self

    def __exit__(self, interruption: type[BaseException] | None, *_: object) -> None:
        shared = [file for file in self._shared.values() if file]
        try:
            if interruption is None:
                for file in shared:
                    file.pending.write(file.foot)
                    self._guard.finish(file.pending)
                for name in self._shared.keys() & self._collecting_files:
                    self._renew_kept_copy(name)
                self._handover.finish(self._any_success)
        finally:
            for file in shared:
                file.pending.abandon()
            self._handover.abandon()

    def add(self, job: Job, output: SeriesOutput) -> None:
        self._any_success = True
        self._add(job, output)

    def add_failure(self, job: Job, report: str, handover_block: str) -> None:
        self._add(job, SeriesOutput(report=report, shared={}, graphs={}, columns={}, warnings=[], itr=handover_block))

    def write_fixed(self, name: str, text: str) -> None:
        """A file that sums up the run."""
        self._append_fixed(name, Rows("", text))

    def _add(self, job: Job, output: SeriesOutput) -> None:
        stems = self._names.stems(job)
        if self._one_name:
            if output.report:
                self._append_named(f"{self._one_name}.out", output.report)
            if output.columns:
                self._append_named(f"{self._one_name}.cmp", columns_text(output.title or job.title, output.columns))
        elif output.report:
            self._write_report(f"{stems.report}.out", output.report)
        for name, rows in output.shared.items():
            self._append_fixed(name, rows._replace(heading=version_line(self._program) + rows.heading))
        self._write_arrays(stems.arrays, output.graphs)
        if output.itr and self._program == "Tramo":
            self._handover.write(output.itr)

    def _append_fixed(self, name: str, rows: Rows) -> None:
        if name not in self._shared:
            self._output.note_fixed([name])
            self._open_shared(name, rows.heading, rows.foot)
        self._append(name, rows.text)

    def _append_named(self, name: str, text: str) -> None:
        if name not in self._shared:
            self._shared[name] = None
            if self._make_room(name):
                self._open_shared(name, heading="", foot="")
        self._append(name, text)

    def _open_shared(self, name: str, heading: str, foot: str) -> None:
        pending = self._guard.open(self._folders.output / name)
        self._shared[name] = _SharedFile(pending, foot) if pending else None
        self._append(name, heading)

    def _append(self, name: str, text: str) -> None:
        if file := self._shared[name]:
            file.pending.write(text)

    def _write_report(self, name: str, text: str) -> None:
        if self._make_room(name):
            self._guard.write(self._folders.output / name, [text])
            self._renew_kept_copy(name)

    def _make_room(self, name: str) -> bool:
        """SEATS keeps TRAMO's NAME.out as NAME.tramo.out, and its .cmp likewise. False if that cannot be done."""
        path = self._folders.output / name
        self._output.note_named([name])
        if self._program == "Tramo" or is_stream(path) or not is_from_tramo(path):
            return True
        kept = _kept_for_tramo(path)
        self._output.note_named([kept.name])
        self._guard.write(kept, blocks_of(path))
        return kept not in self._guard.refusals

    def _renew_kept_copy(self, name: str) -> None:
        """NAME.tramo.out is never older than TRAMO's last NAME.out."""
        path = self._folders.output / name
        kept = _kept_for_tramo(path)
        if self._program == "Tramo" and is_from_tramo(kept) and not is_stream(path) and is_from_tramo(path):
            self._guard.write(kept, blocks_of(path))

    def _write_arrays(self, stem: str, graphs: dict[GraphName, str]) -> None:
        fixed: dict[str, str] = {}
        named: dict[str, str] = {}
        for name, text in graphs.items():
            if not isinstance(name, AfterSeries):
                folder, _, file = name.partition("/")
                fixed[f"{self._subfolders[folder]}/{file}"] = text
            elif not (self._one_name and name.in_cmp_file):
                named[f"{self._subfolders[name.folder]}/{stem}.{name.extension}"] = text
        self._graph.note_fixed(list(fixed))
        self._graph.note_named(list(named))
        for name, text in (fixed | named).items():
            self._guard.write(self._folders.graph / name, [text])
