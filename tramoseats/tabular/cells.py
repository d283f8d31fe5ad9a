"""Stage 1: the cells of a file, whose kind is told by its first bytes."""

import gzip
import tempfile
import zlib
from pathlib import Path

from tramoseats.base.errors import InputError
from tramoseats.tabular.delimited import read_delimited
from tramoseats.tabular.options import TableOptions
from tramoseats.tabular.sheet import Sheet
from tramoseats.tabular.workbook import MEGABYTE, read_xls, read_xlsx

GZIP = b"\x1f\x8b"
XLSX = b"PK\x03\x04"
XLS = b"\xd0\xcf\x11\xe0"
LARGEST_GZIP = 500 * MEGABYTE  # unpacked


def _signature(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(len(XLSX))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", str(path)) from None


def is_plain_text(path: Path) -> bool:
    return not _signature(path).startswith((GZIP, XLSX, XLS))


def _unpack(path: Path, target: Path) -> None:
    try:
        with gzip.open(path) as packed, target.open("wb") as unpacked:
            while piece := packed.read(MEGABYTE):
                if unpacked.tell() + len(piece) > LARGEST_GZIP:
                    raise InputError(f"would unpack to more than {LARGEST_GZIP // MEGABYTE} MB; unpack and split it")
                unpacked.write(piece)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"cannot be unpacked ({error}); download it again") from None


def _read_unpacked(path: Path, options: TableOptions) -> list[Sheet]:
    signature = _signature(path)
    if signature == XLSX:
        return read_xlsx(path, options.sheet)
    if signature == XLS:
        return read_xls(path, options.sheet)
    sheet = read_delimited(path, options.encoding)
    if options.sheet:
        sheet = sheet._replace(remarks=("--sheet has no effect, since this is no workbook",))
    return [sheet]


def read_sheets(path: Path, options: TableOptions) -> list[Sheet]:
    """All of them, or the one that the options name. A text file has one."""
    if not _signature(path).startswith(GZIP):
        return _read_unpacked(path, options)
    with tempfile.TemporaryDirectory() as folder:
        unpacked = Path(folder, "table")
        _unpack(path, unpacked)
        return _read_unpacked(unpacked, options)
