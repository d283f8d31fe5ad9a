"""Users' text files in any usual encoding, names in any letter case, and writing that leaves no half file."""

import codecs
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tramoseats.base.errors import InputError

LONGEST_LINE = 10_000_000
DOS_END = "\x1a"


def _decoded(raw: bytes) -> str:
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        # The DOS and the Windows code page keep their letters in different ranges.
        return max((raw.decode(page, "replace") for page in ("cp1252", "cp850")), key=_plausibility)


def _plausibility(text: str) -> int:
    return sum(character.lower() in "áéíóúàèìòùäëïöüâêîôûñçß" for character in text)


def _wide_encoding(path: Path) -> str | None:
    with path.open("rb") as binary:
        head = binary.read(4)
    if head[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        return "utf-16"
    return "utf-16-le" if head[1::2] == b"\0\0" else "utf-16-be" if head[::2] == b"\0\0" else None


def read_lines(path: Path, encoding: str | None = None) -> Iterator[str]:
    """Without their ends, one at a time."""
    try:
        encoding = encoding or _wide_encoding(path)
        with path.open(encoding=encoding or "latin-1", errors="replace") as text:
            while line := text.readline(LONGEST_LINE):
                if not line.isascii():
                    line = (
                        (line if encoding else _decoded(line.encode("latin-1"))).lstrip("\ufeff").replace("\xa0", " ")
                    )
                if DOS_END in line:
                    yield line.partition(DOS_END)[0]
                    return
                yield line.rstrip("\n")
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", str(path)) from None
    except LookupError:
        raise InputError(f"there is no encoding {encoding!r}; use a name such as cp1251 or shift_jis") from None


def locate(name: str, base: Path = Path()) -> Path:
    """The path with each part spelled as an existing one is, whatever its letter case. A backslash is a separator."""
    path = base
    for part in Path(name.replace("\\", "/")).parts:
        if not os.path.lexists(path / part) and os.access(path, os.R_OK) and path.is_dir():
            part = next((entry.name for entry in sorted(path.iterdir()) if entry.name.lower() == part.lower()), part)
        path /= part
    return path


class PendingFile:
    """Text that gets its final name only once it is whole."""

    def __init__(self, path: Path, encoding: str = "latin-1") -> None:
        self._path, self._partial = path, path.with_name(f".{path.name}.{os.getpid()}.part")
        self._encoding = encoding
        try:
            self._stream = self._partial.open("wb")
        except FileNotFoundError:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._stream = self._partial.open("wb")
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(path)) from None

    def write(self, text: str | bytes) -> None:
        self._stream.write(text if isinstance(text, bytes) else text.encode(self._encoding, "replace"))

    def finish(self) -> None:
        self._stream.close()
        self._partial.replace(self._path)

    def abandon(self) -> None:
        self._partial.unlink(missing_ok=True)
        self._stream.close()


@contextmanager
def whole_file(path: Path, encoding: str = "latin-1") -> Iterator[PendingFile]:
    pending = PendingFile(path, encoding)
    try:
        yield pending
        pending.finish()
    except BaseException:
        pending.abandon()
        raise


def write_whole(path: Path, text: str | bytes, encoding: str = "latin-1") -> None:
    with whole_file(path, encoding) as file:
        file.write(text)
