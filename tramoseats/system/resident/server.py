"""The resident process. It runs no call itself, so each new worker starts from the same state."""

import fcntl
import gc
import os
import select
import signal
import socket
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from tramoseats.system.resident import call, place
from tramoseats.system.resident.worker import IDLE, STOPPED, Worker

MOST_IDLE_WORKERS = 8
LIBRARIES = ("numpy", "click")  # a new release of either replaces its __init__.py
# A new, replaced or removed file shows in its folder, at which each call looks. The files themselves are many.
SECONDS_BETWEEN_LOOKS_AT_FILES = 0.2


def serve(path: Path, warm_up: Callable[[], None], run: Callable[[str], int], idle_seconds: float) -> None:
    """Until it has been idle so long, is told to stop, or finds its code changed."""
    os.chdir("/")
    os.closerange(len(call.STREAMS), os.sysconf("SC_OPEN_MAX"))  # whatever else the first caller had open
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    listener = _listen(path)
    if listener is None:
        return
    server = _Server(path, listener, run)
    try:
        code = _Code()
        warm_up()
        code.note_libraries()
        gc.collect()
        gc.freeze()  # or each worker's collector would copy the pages that it shares
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # so the system clears the workers away
        server.serve(code, idle_seconds)
    finally:
        server.withdraw()


def _listen(path: Path) -> socket.socket | None:
    """None if another process is there first. Several may start at once, and take turns by a lock on the folder."""
    place.check_private(str(path.parent))
    lock = os.open(path.parent, os.O_RDONLY)
    try:
        fcntl.flock(lock, fcntl.LOCK_EX)
        with suppress(FileNotFoundError, ConnectionRefusedError):
            place.connect(str(path)).close()
            return None
        path.unlink(missing_ok=True)  # of a process that was killed
        listener = socket.socket(socket.AF_UNIX)
        listener.bind(str(path))
        path.chmod(place.PRIVATE)
        listener.listen(socket.SOMAXCONN)
        return listener
    finally:
        os.close(lock)


def _last_change(path: str) -> int | None:
    try:
        return os.stat(path).st_ctime_ns
    except OSError:
        return None


class _Code:
    """When each file and folder of the installed code last changed."""

    def __init__(self) -> None:
        self._folders: dict[str, int | None] = {}
        self._files: dict[str, int | None] = {}
        for folder, subfolders, files in os.walk(Path(__file__).parents[2]):
            subfolders[:] = [name for name in subfolders if name != "__pycache__"]
            self._folders[folder] = _last_change(folder)
            self._files |= {f"{folder}/{name}": _last_change(f"{folder}/{name}") for name in files}
        self._files_seen = 0.0

    def note_libraries(self) -> None:
        for name in LIBRARIES:
            if file := sys.modules[name].__file__:
                self._folders[file] = _last_change(file)

    def has_changed(self) -> bool:
        known = self._folders
        if time.monotonic() - self._files_seen > SECONDS_BETWEEN_LOOKS_AT_FILES:
            self._files_seen = time.monotonic()
            known = known | self._files
        return any(_last_change(path) != change for path, change in known.items())


class _Server:
    def __init__(self, path: Path, listener: socket.socket, run: Callable[[str], int]) -> None:
        self._path = path
        self._socket_file = path.stat()
        self._listener = listener
        self._run = run
        # The channel to each worker. The last to become idle gets the next call, since its memory is in the caches.
        self._idle: list[socket.socket] = []
        self._busy: list[socket.socket] = []

    def serve(self, code: _Code, idle_seconds: float) -> None:
        while True:
            patience = None if self._busy else idle_seconds
            ready, _writable, _failed = select.select([*self._busy, self._listener], [], [], patience)
            if not ready:
                return
            for channel in ready:  # the workers first
                if channel is not self._listener:
                    if self._hear(channel) == STOPPED:
                        return
                elif code.has_changed():
                    return
                else:
                    self._hand_out_call()

    def _hear(self, channel: socket.socket) -> bytes:
        """A worker whose channel is closed ends."""
        self._busy.remove(channel)
        word = b""
        with suppress(OSError):
            word = channel.recv(1)
        if word == IDLE and len(self._idle) < MOST_IDLE_WORKERS:
            self._idle.append(channel)
        else:
            channel.close()
        return word

    def _hand_out_call(self) -> None:
        """If its worker has been killed, the client finds the connection closed, and runs the command itself."""
        channel = self._idle.pop() if self._idle else self._new_worker()
        self._busy.append(channel)
        connection, _address = self._listener.accept()
        with connection, suppress(OSError):
            socket.send_fds(channel, [b"C"], [connection.fileno()])

    def _new_worker(self) -> socket.socket:
        to_worker, to_server = socket.socketpair()
        if os.fork() == 0:
            try:
                for servers_own in (self._listener, to_worker, *self._idle, *self._busy):
                    servers_own.close()
                signal.signal(signal.SIGCHLD, signal.SIG_DFL)
                Worker(to_server, self._run, self.withdraw).work()
            finally:
                os._exit(0)
        to_server.close()
        return to_worker

    def withdraw(self) -> None:
        """Removes the socket, unless it is a successor's."""
        with suppress(FileNotFoundError):
            if os.path.samestat(self._path.stat(), self._socket_file):
                self._path.unlink()
