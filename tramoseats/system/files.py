"""Users' text files in any usual encoding, and their names in any letter case."""

import codecs
import os
from collections.abc import Iterator
from pathlib import Path

from tramoseats.base.errors import InputError

BLOCK_CHARACTERS = 1 << 13
LONGEST_LINE = 10_000_000
DOS_END = "\x1a"
BYTE_ORDER_MARK = "\ufeff"
NO_BREAK_SPACE = "\xa0"


def _decoded(raw: bytes) -> str:
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        # The DOS and the Windows code page keep their letters in different ranges.
        return max((raw.decode(page, "replace") for page in ("cp1252", "cp850")), key=_plausibility)


def _plausibility(text: str) -> int:
    return sum(character.lower() in "áéíóúàèìòùäëïöüâêîôûñçß" for character in text)


def _tidied(line: str, is_decoded: bool) -> str:
    if not is_decoded:
        line = _decoded(line.encode("latin-1"))
    return line.lstrip(BYTE_ORDER_MARK).replace(NO_BREAK_SPACE, " ")


def _wide_encoding(path: Path) -> str | None:
    """UTF-16 shows by its byte-order mark, or else by a zero byte in each of the first two characters."""
    with path.open("rb") as binary:
        head = binary.read(4)
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if head[1::2] == b"\0\0":
        return "utf-16-le"
    if head[::2] == b"\0\0":
        return "utf-16-be"
    return None


def read_lines(path: Path, encoding: str | None = None) -> Iterator[str]:
    """Without their ends, one at a time."""
    try:
        encoding = encoding or _wide_encoding(path)
        # Latin-1 keeps every byte, so each line's true encoding can be chosen afterwards.
        with path.open(encoding=encoding or "latin-1", errors="replace") as text:
            while block := text.read(BLOCK_CHARACTERS):
                block += text.readline(LONGEST_LINE)
                content, dos_end, _ = block.partition(DOS_END)
                lines = (content if dos_end else content.removesuffix("\n")).split("\n")
                if content.isascii():
                    yield from lines
                else:
                    yield from (_tidied(line, is_decoded=encoding is not None) for line in lines)
                if dos_end:
                    return
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", str(path)) from None
    except LookupError:
        raise InputError(f"there is no encoding {encoding!r}; use a name such as cp1251 or shift_jis") from None


def locate(name: str, base: Path = Path()) -> Path:
    """The path with each part spelled as an existing one is, whatever its letter case. A backslash is a separator."""
    path = base
    for part in Path(name.replace("\\", "/")).parts:
        if not os.path.lexists(path / part) and os.access(path, os.R_OK) and path.is_dir():
            wanted = part.lower()
            names = os.listdir(path)
            part = min((name for name in names if name.lower() == wanted), default=part)
        path /= part
    return path


def first_bytes(path: Path, count: int) -> bytes:
    """Empty if there is no such file."""
    if not path.is_file():
        return b""
    with path.open("rb") as file:
        return file.read(count)
