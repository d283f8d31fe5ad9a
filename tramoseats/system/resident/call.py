"""One call, in the child that was forked for it."""

import fcntl
import io
import os
import select
import signal
import socket
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TextIO

from tramoseats.system.resident import GO, READY

STREAMS = ("stdin", "stdout", "stderr")  # in the order of their descriptors
# Python's own exit statuses
UNCAUGHT_ERROR = 1
INTERRUPTED = 130


def serve(
    connection: socket.socket, request: dict[str, Any], descriptors: list[int], run: Callable[[str], int]
) -> None:
    _become_caller(request, descriptors)
    connection.sendall(READY)
    if connection.recv(1) != GO:
        return
    os.register_at_fork(after_in_child=connection.close)  # or a batch's workers would hide this process's death
    status = _exit_status(connection, lambda: run(request["command"]))
    os.closerange(0, len(STREAMS))  # whoever reads them need not wait for this process to be cleared away
    connection.sendall(bytes([status]))


def _become_caller(request: dict[str, Any], descriptors: list[int]) -> None:
    *streams, folder = descriptors
    os.fchdir(folder)
    os.umask(request["umask"])
    for name in os.environb.keys() - request["environment"].keys():
        del os.environb[name]
    os.environb.update(request["environment"].items() - os.environb.items())
    sys.argv = request["arguments"]
    for number, (name, descriptor) in enumerate(zip(STREAMS, streams, strict=True)):
        os.dup2(descriptor, number)
        setattr(sys, name, _reopened(getattr(sys, name)))
    for descriptor in descriptors:
        os.close(descriptor)


def _reopened(stream: io.TextIOWrapper) -> TextIO:
    """As Python opens a standard stream. The encoding is the caller's, since the locale is in the socket's name."""
    is_unbuffered = stream.write_through
    mode = "wb" if stream.writable() else "rb"
    binary = os.fdopen(stream.fileno(), mode, buffering=0 if is_unbuffered else -1, closefd=False)
    return io.TextIOWrapper(
        binary,
        encoding=stream.encoding,
        errors=stream.errors,
        line_buffering=stream.line_buffering or binary.isatty(),
        write_through=is_unbuffered,
    )


def _exit_status(connection: socket.socket, command: Callable[[], int]) -> int:
    try:
        try:
            _interrupt_on_closing(connection)
            return command()
        finally:
            signal.signal(signal.SIGIO, signal.SIG_IGN)
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception:
        with suppress(OSError):
            traceback.print_exc()
        return UNCAUGHT_ERROR


def _interrupt_on_closing(connection: socket.socket) -> None:
    """The client closes its end on Ctrl-C, and the system does if it is killed. Nothing else can arrive after GO."""

    def check(*_: object) -> None:
        has_closed, _writable, _failed = select.select([connection], [], [], 0)
        if has_closed:
            signal.signal(signal.SIGIO, signal.SIG_IGN)  # let the run tidy up
            raise KeyboardInterrupt

    connection.settimeout(None)
    signal.signal(signal.SIGIO, check)
    fcntl.fcntl(connection, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(connection, fcntl.F_SETFL, os.O_ASYNC)
    check()
