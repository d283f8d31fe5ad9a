"""What a program makes of one series, and where it goes."""

import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from tramoseats.original.blocks import Program, version_line
from tramoseats.original.graph_files import AfterSeries, GraphName
from tramoseats.parameters.job import Job
from tramoseats.parameters.releases import Release
from tramoseats.spec.series import Array
from tramoseats.system.files import PendingFile, locate, read_lines, write_whole

GRAPH_FOLDERS = ("series", "acf", "spectra", "filters", "forecast")
LISTED_NAME = re.compile(r"(\w+/)?[\w-][\w.~-]*|[^/\\:]+\.cmp")  # none leads out of the folder
TITLE_COLUMNS = 48  # of a matrix
MANIFEST = ".{}.files"  # the names that a program's last run wrote into a folder


class Rows(NamedTuple):
    """A series' part of a file that all series share."""

    heading: str
    text: str
    foot: str = ""  # closes the file


class SeriesOutput(NamedTuple):
    """Text only, so that a worker needs no disk."""

    report: str
    shared: dict[str, Rows]
    graphs: dict[GraphName, str]
    columns: dict[str, Array]  # of the .cmp file
    warnings: list[str]
    itr: str = ""
    facts: dict[str, float] | None = None  # for the summary of a long batch


def summary(job: Job, matrices: dict[str, Rows]) -> Rows:
    """One series' rows of these matrices under their headings, without its number and title."""
    series = job.series
    span = "/".join("{1:02}-{0}".format(*series.date(position)) for position in (0, len(series) - 1))
    text = f"   {job.title}\n NZ ={len(series):03}; PERIOD={span}; MQ={series.frequency:2};\n"
    for title, (heading, row, _) in matrices.items():
        cells = row.rpartition('"')[2]
        blanked = cells.rjust(len(row))
        lines = [line[TITLE_COLUMNS:] for line in (heading + blanked).splitlines()] if heading else [cells.strip()]
        text += f"\n{title}\n" + "".join(f" {line}\n" for line in lines)
    return Rows("", text)


def is_report(path: Path, program: str) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return f"PROGRAM {program.upper()}+ of tramoseats".encode() in file.read(200)


def listed_files(folder: Path, program: str) -> Iterator[Path]:
    """What the program's last run wrote there."""
    manifest = folder / MANIFEST.format(program.lower())
    if manifest.is_file():
        yield from (folder / name for name in read_lines(manifest) if LISTED_NAME.fullmatch(name))


def remove_listed(folder: Path, program: str) -> None:
    for path in chain(listed_files(folder, program), [folder / MANIFEST.format(program.lower())]):
        path.unlink(missing_ok=True)


class Folder:
    """Notes what is written, so that the next run can take it away. Reports are kept, as the original keeps them."""

    def __init__(self, path: Path, program: Program) -> None:
        self.path, self._manifest = path, path / MANIFEST.format(program.lower())
        path.mkdir(parents=True, exist_ok=True)

    def noted(self, names: list[str]) -> list[Path]:
        """The paths of files that are about to be written."""
        if not names:
            return []
        with self._manifest.open("a", encoding="utf-8") as manifest:
            manifest.writelines(f"{name}\n" for name in names)
        return [self.path / name for name in names]


def output_folders(output: str | None, graph: str | None, release: Release) -> tuple[Path, Path]:
    case = str.lower if release.lower_case_folders else str.upper
    return locate(output or case("output")), locate(graph or case("graph"))


class RunFiles:
    """The files of one run. The shared ones get their names only when the run is whole."""

    def __init__(
        self, program: Program, release: Release, folders: tuple[Path, Path], single: str | None, itr: Path | None
    ) -> None:
        self._program, self._release, self._single, self._itr = program, release, single and Path(single).name, itr
        # SEATS's old results do not belong to TRAMO's new ones.
        for folder in folders:
            for owner in {program, "Seats"}:
                remove_listed(folder, owner)
        self._output, self._graph = (Folder(folder, program) for folder in folders)
        self._subfolders = {
            name: locate(name if release.lower_case_folders else name.upper(), folders[1]).name
            for name in GRAPH_FOLDERS
        }
        self._pending: dict[str, PendingFile] = {}
        self._feet: dict[str, str] = {}
        self._taken: set[str] = {"table", "table-t", "table-s", "list"}

    def _stem(self, job: Job) -> str:
        """At most eight safe characters, and a number if another series has them."""
        word = re.sub(r"[^\w.-]", "_", (job.title.split() or ["serie"])[0], flags=re.ASCII).lstrip(".") or "serie"
        if self._release.numbered_reports and job.iteration > 1:
            stem = f"{self._program[0]}{job.number}_{word}".lower()[: max(8, len(str(job.number)) + 2)]
        elif job.iteration == 1:
            stem = f"model{job.number}"
        else:
            stem = word[:8].lower()
        stem = f"{stem}~{job.number}" if stem in self._taken else stem
        self._taken.add(stem)
        return stem

    def _report_path(self, stem: str) -> Path:
        path = self._output.path / f"{stem}.out"
        if self._program == "Seats" and is_report(path, "Tramo"):
            path.replace(path.with_suffix(".tramo.out"))
        elif self._program == "Tramo":
            path.with_suffix(".tramo.out").unlink(missing_ok=True)
        return path

    def _append(self, name: str, heading: str, text: str) -> None:
        if name not in self._pending:
            path = self._report_path(name[:-4]) if name == f"{self._single}.out" else self._output.noted([name])[0]
            self._pending[name] = PendingFile(path)
            self._pending[name].write(heading)
        self._pending[name].write(text)

    def add(self, job: Job, output: SeriesOutput) -> None:
        stem = self._stem(job)
        if output.report and self._single:
            self._append(f"{self._single}.out", "", output.report)
        elif output.report:
            write_whole(self._report_path(stem), output.report)
        if self._single and output.columns:
            rows = zip(*[column.tolist() for column in output.columns.values()], strict=True)
            text = "".join([" %19.10G" * len(row) % row + "\n" for row in rows])
            self._append(
                f"{self._single}.cmp", "", f"{job.title}\n{''.join(f'{name:>20}' for name in output.columns)}\n{text}"
            )
        for name, (heading, text, foot) in output.shared.items():
            self._feet[name] = foot
            self._append(name, version_line(self._program) + heading, text)
        own = (
            re.sub(r"^[ts]\d+_.*", str(job.number) + "_" + stem.partition("_")[2], stem)
            if self._release.numbered_reports
            else stem
        )
        graphs = {
            f"{name.folder}/{own}.{name.extension}" if isinstance(name, AfterSeries) else name: text
            for name, text in output.graphs.items()
            if not (self._single and isinstance(name, AfterSeries))
        }
        places = [name.partition("/") for name in graphs]
        paths = self._graph.noted([f"{self._subfolders[folder]}/{file}" for folder, _, file in places])
        for path, text in zip(paths, graphs.values(), strict=True):
            write_whole(path, text)
        if output.itr and self._itr:
            if "" not in self._pending:
                self._pending[""] = PendingFile(self._itr, "utf-8")
            self._pending[""].write(output.itr)

    def write(self, name: str, text: str) -> None:
        write_whole(self._output.noted([name])[0], text)

    def close(self, whole: bool) -> None:
        for name, pending in self._pending.items():
            pending.write(self._feet.get(name, ""))
            pending.finish() if whole else pending.abandon()
