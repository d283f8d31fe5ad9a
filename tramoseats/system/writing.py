"""Writing that leaves no half file, and that respects links, devices and permissions."""

import os
import stat
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from tramoseats.base.errors import InputError

PARTIAL_FILES = ".tramoseats-*.part"  # a pattern; only a run that is killed leaves them
STANDARD_STREAMS = (1, 2)  # the descriptors of standard output and standard error
BLOCK_BYTES = 1 << 20
PAUSES = (0.02, 0.1)  # seconds; Windows replaces no file while another run or a virus scanner is reading it


class Unreplaceable(InputError):
    """A file that has to stay as it is."""


def in_use(path: Path) -> Unreplaceable:
    """Windows gives the same error for a file that Excel holds and for one that is read-only."""
    return Unreplaceable(
        "is open in another program, or write-protected, and was not replaced; close or unprotect it and run again",
        str(path),
    )


def file_status(path: Path) -> os.stat_result | None:
    """Of the file that `path` leads to, if there is one."""
    try:
        return path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return None


def link_target(path: Path) -> Path:
    """`path` itself, unless it is a symbolic link."""
    return path.resolve() if path.is_symlink() else path


def _standard_stream(path: Path, status: os.stat_result) -> int | None:
    """The descriptor that a link such as /dev/stdout stands for. The shell may have tied it to an ordinary file."""
    if path.is_symlink():
        for descriptor in STANDARD_STREAMS:
            with suppress(OSError):
                if os.path.samestat(status, os.fstat(descriptor)):
                    return descriptor
    return None


def is_stream(path: Path) -> bool:
    """A device or a pipe: it takes what is written, and has no contents to read, replace or remove."""
    status = file_status(path)
    if status is None or stat.S_ISDIR(status.st_mode):
        return False
    return not stat.S_ISREG(status.st_mode) or _standard_stream(path, status) is not None


def check_writable(path: Path) -> None:
    """For a file that exists."""
    if path.is_dir():
        raise Unreplaceable("is a folder; give the name of a file", str(path))
    if not os.access(path, os.W_OK):
        raise in_use(path)


def blocks_of(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while block := file.read(BLOCK_BYTES):
            yield block


class PendingFile:
    """Text that gets its final name only once it is whole.

    It takes the permissions of the file that it replaces, or else `mode`. A symbolic link is written through.
    A hard link is how backups share a file, so the other names keep the old contents.
    """

    def __init__(self, path: Path, encoding: str = "latin-1", mode: int | None = None) -> None:
        self.path = path
        self._encoding = encoding
        self._partial: Path | None = None
        status = file_status(path)
        if status and is_stream(path):
            self._stream = self._open_stream(status)
            return
        if status:
            check_writable(path)
            mode = stat.S_IMODE(status.st_mode)
        self._target = link_target(path)
        self._partial = self._target.with_name(PARTIAL_FILES.replace("*", os.urandom(8).hex()))
        self._stream = self._open_partial(self._partial)
        if mode is not None:
            with suppress(OSError):  # some file systems have no permissions
                self._partial.chmod(mode)

    def _open_stream(self, status: os.stat_result) -> BinaryIO:
        descriptor = _standard_stream(self.path, status)
        if descriptor is None:
            return self.path.open("wb")
        return os.fdopen(os.dup(descriptor), "wb")

    def _open_partial(self, partial: Path) -> BinaryIO:
        try:
            try:
                return partial.open("wb")
            except FileNotFoundError:
                partial.parent.mkdir(parents=True, exist_ok=True)
                return partial.open("wb")
        except OSError as error:
            raise self._named(error) from None

    def write(self, text: str | bytes) -> None:
        try:
            self._stream.write(text if isinstance(text, bytes) else text.encode(self._encoding, "replace"))
        except OSError as error:
            raise self._named(error) from None

    def _named(self, error: OSError) -> OSError:
        """The user knows the file by its final name."""
        return OSError(error.errno, error.strerror, str(self.path))

    def finish(self) -> None:
        try:
            self._stream.close()
            if self._partial:
                self._put_in_place(self._partial)
                self._partial = None
        except PermissionError:
            raise in_use(self.path) from None
        except OSError as error:
            raise self._named(error) from None
        finally:
            self.abandon()

    def _put_in_place(self, partial: Path) -> None:
        for pause in PAUSES:
            with suppress(PermissionError):
                partial.replace(self._target)
                return
            time.sleep(pause)
        partial.replace(self._target)

    def abandon(self) -> None:
        """Does nothing after `finish`."""
        with suppress(OSError):  # a full disk
            self._stream.close()  # first, because Windows removes no open file
        if self._partial:
            self._partial.unlink(missing_ok=True)


@contextmanager
def whole_file(path: Path, encoding: str = "latin-1") -> Iterator[PendingFile]:
    pending = PendingFile(path, encoding)
    try:
        yield pending
        pending.finish()
    finally:
        pending.abandon()


def write_whole(path: Path, text: str | bytes, encoding: str = "latin-1") -> None:
    with whole_file(path, encoding) as file:
        file.write(text)
