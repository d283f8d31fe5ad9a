"""One call: a worker takes on the caller's folder, environment, umask and streams, and gives them up again."""

import fcntl
import io
import os
import select
import signal
import socket
import sys
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import TextIO

from tramoseats.system.resident import GO, READY
from tramoseats.system.resident.request import Request

STREAMS = ("stdin", "stdout", "stderr")  # in the order of their descriptors
# Python's own exit statuses
UNCAUGHT_ERROR = 1
INTERRUPTED = 130


def serve(connection: socket.socket, request: Request, run: Callable[[str], int]) -> int | None:
    """The exit status, or None if the client has not said GO. Afterwards this process holds nothing of the caller's."""
    connection.sendall(READY)
    _become_caller(request)
    if connection.recv(1) != GO:
        return None
    with warnings.catch_warnings():  # which forgets those that an earlier call has shown
        status = _exit_status(connection, lambda: run(request.command))
    _leave_caller()
    return status


def _become_caller(request: Request) -> None:
    *streams, folder = request.descriptors
    os.fchdir(folder)
    os.umask(request.umask)
    present = dict(os.environb)
    for variable in present.keys() - request.environment.keys():
        del os.environb[variable]
    os.environb.update(request.environment.items() - present.items())
    sys.argv = [request.command, *request.arguments]
    for number, (name, descriptor) in enumerate(zip(STREAMS, streams, strict=True)):
        os.dup2(descriptor, number)
        setattr(sys, name, _reopened(getattr(sys, f"__{name}__")))
    for descriptor in request.descriptors:
        os.close(descriptor)


def _leave_caller() -> None:
    """Whoever reads the caller's streams sees their end, and its folder can be unmounted."""
    nowhere = os.open(os.devnull, os.O_RDWR)
    for number in range(len(STREAMS)):
        os.dup2(nowhere, number)
    os.close(nowhere)
    os.chdir("/")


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
