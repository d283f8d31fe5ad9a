"""The resident process. It runs no call itself, so nothing carries over from one to the next."""

import ctypes
import fcntl
import gc
import marshal
import os
import select
import signal
import socket
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from tramoseats.system.resident import LENGTH_BYTES, PATIENCE, STATUS, STOP, call, client, place

DESCRIPTORS = len(call.STREAMS) + 1  # and the folder
CARRY_ON = b"C"  # from a child, once it has its call
POPULATE_WRITE = 23  # see madvise(2); Linux before 5.14 refuses it, which does no harm
LARGEST_COPIED = 16 << 20  # bytes; larger regions are the linear algebra's reserves
PACKAGES = ("numpy", "click")  # a new release of either replaces its __init__.py


def serve(path: Path, warm_up: Callable[[], None], run: Callable[[str], int], idle_seconds: float) -> None:
    """Until it has been idle so long, is told to stop, or finds its code changed."""
    os.chdir("/")
    os.closerange(len(call.STREAMS), os.sysconf("SC_OPEN_MAX"))  # whatever else the first caller had open
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    listener = _listen(path)
    if listener is None:
        return
    server = _Server(path, listener, run, idle_seconds)
    try:
        server.warm_up(warm_up)
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # so the system clears the children away
        while server.fork_and_wait():
            pass
    finally:
        server.withdraw()


def _listen(path: Path) -> socket.socket | None:
    """None if another process is there first. Several may start at once, and take turns by a lock on the folder."""
    place.check_private(str(path.parent))
    lock = os.open(path.parent, os.O_RDONLY)
    try:
        fcntl.flock(lock, fcntl.LOCK_EX)
        with suppress(FileNotFoundError, ConnectionRefusedError):
            client.connect(str(path)).close()
            return None
        path.unlink(missing_ok=True)  # of a process that was killed
        listener = socket.socket(socket.AF_UNIX)
        listener.bind(str(path))
        path.chmod(place.PRIVATE)
        listener.listen(socket.SOMAXCONN)
        return listener
    finally:
        os.close(lock)


def _loaded_files() -> set[str]:
    names = [name for name in sys.modules if name in PACKAGES or name.partition(".")[0] == "tramoseats"]
    return {file for name in names if (file := sys.modules[name].__file__)}


def _last_change(path: str) -> int | None:
    try:
        return os.stat(path).st_ctime_ns
    except OSError:
        return None


def _copy_shared_pages() -> None:
    """A child gets its own copy of a page when it first writes there, which would take a quarter of a call.

    So it asks for them while it waits, if there is another core for the call before it.
    """
    if len(os.sched_getaffinity(0)) == 1:
        return
    madvise = ctypes.CDLL(None).madvise
    for region in Path("/proc/self/maps").read_bytes().splitlines():
        addresses, permissions, _rest = region.split(maxsplit=2)
        start, end = (int(address, 16) for address in addresses.split(b"-"))
        if permissions == b"rw-p" and end - start < LARGEST_COPIED:
            madvise(ctypes.c_void_p(start), ctypes.c_size_t(end - start), POPULATE_WRITE)


def _receive(connection: socket.socket) -> tuple[dict[str, Any], list[int]]:
    if not place.is_same_user(connection):
        raise PermissionError
    connection.settimeout(PATIENCE)
    length, descriptors, _flags, _address = socket.recv_fds(connection, LENGTH_BYTES, DESCRIPTORS)
    with connection.makefile("rb") as stream:
        return marshal.loads(stream.read(int.from_bytes(length))), descriptors


class _Server:
    def __init__(self, path: Path, listener: socket.socket, run: Callable[[str], int], idle_seconds: float) -> None:
        self._path = path
        self._socket_file = path.stat()
        self._listener = listener
        self._run = run
        self._idle_seconds = idle_seconds
        self._process = os.getpid()
        self._calls = 0
        self._code: dict[str, int | None] = {}  # when each file and folder of it last changed

    def warm_up(self, load: Callable[[], None]) -> None:
        began = time.time_ns()
        load()
        files = _loaded_files()
        folders = {os.path.dirname(file) for file in files}  # they show a kernel that is compiled later
        self._code = {path: _last_change(path) for path in files | folders}
        if any(began < (self._code[file] or 0) < time.time_ns() for file in files):
            sys.exit("the code changed while it was loaded")
        gc.collect()
        gc.freeze()  # or each child's collector would copy the pages that it shares

    def fork_and_wait(self) -> bool:
        """The child is forked before its call comes, so that no caller waits for that. False if it was the last."""
        to_child, to_parent = socket.socketpair()
        if os.fork() == 0:
            try:
                to_child.close()
                signal.signal(signal.SIGCHLD, signal.SIG_DFL)
                _copy_shared_pages()
                self._take_call(to_parent)
            finally:
                os._exit(0)
        to_parent.close()
        with to_child:
            carries_on = to_child.recv(1) == CARRY_ON
        self._calls += 1
        return carries_on

    def _take_call(self, to_parent: socket.socket) -> None:
        """Returning without a word to the parent ends it."""
        while connection := self._next_connection(to_parent):
            try:
                request, descriptors = _receive(connection)
            except (OSError, EOFError):  # a client that gave up; any of its descriptors go with this child
                to_parent.sendall(CARRY_ON)
                return
            if request["command"] == STATUS:
                with connection, suppress(OSError):
                    connection.sendall(f"process {self._process}, calls so far: {self._calls}".encode())
                continue
            if request["command"] == STOP or self._is_outdated():
                self.withdraw()
                return
            self._listener.close()
            to_parent.sendall(CARRY_ON)
            to_parent.close()
            call.serve(connection, request, descriptors, self._run)
            return

    def _next_connection(self, to_parent: socket.socket) -> socket.socket | None:
        """None once it has been idle for long enough, or the parent has gone."""
        ready, _writable, _failed = select.select([self._listener, to_parent], [], [], self._idle_seconds)
        if ready != [self._listener]:
            return None
        connection, _address = self._listener.accept()
        return connection

    def _is_outdated(self) -> bool:
        return any(_last_change(path) != change for path, change in self._code.items())

    def withdraw(self) -> None:
        """Removes the socket, unless it is a successor's."""
        with suppress(FileNotFoundError):
            if os.path.samestat(self._path.stat(), self._socket_file):
                self._path.unlink()
