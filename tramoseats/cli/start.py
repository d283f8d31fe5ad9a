"""The installed commands. Scripts start them once per series, so each import here waits until it is needed."""

import gc
import io
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress

YOUNG_OBJECTS = 20_000  # between two looks for garbage; with Python's 700 those take a twentieth of a run
UNFLUSHED_OUTPUT = 120  # Python's own exit status
# How system/resident/launcher.c, which is the other four commands on Linux, calls `tramoseats`
LAUNCHED = "--launched-as"


def _load(name: str) -> Callable[[], object]:
    if name == "tramoseats":
        from tramoseats.cli.main import main

        return main
    from tramoseats.cli.program_call import plain_call

    if call := plain_call(name, sys.argv[1:]):
        return call.run
    from tramoseats.cli import programs

    command: Callable[[], object] = getattr(programs, name)
    return command


def run_here(name: str) -> int:
    """The exit status, once all the output has gone."""
    # What the imports create lives as long as the process; looking through it for garbage takes a tenth of a run.
    gc.disable()
    command = _load(name)
    gc.freeze()
    gc.set_threshold(YOUNG_OBJECTS)
    gc.enable()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # tidy up as after Ctrl-C
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a title must not stop a run in an ASCII locale
    status = 0
    try:
        command()
    except SystemExit as ending:
        status = int(ending.code or 0)
    try:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
    except OSError:
        return UNFLUSHED_OUTPUT
    return status


def _start_resident_process(socket_path: str) -> None:
    """In a session of its own and without the caller's streams, so that no Ctrl-C reaches it and no pipe waits for it."""
    script = (
        "import sys; sys.path[:] = sys.argv[2:]; from tramoseats.cli.resident_process import main; main(sys.argv[1])"
    )
    with suppress(OSError):
        os.posix_spawn(
            sys.executable,
            [sys.executable, "-c", script, socket_path, *map(os.path.abspath, sys.path)],
            os.environ,
            file_actions=[(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_RDWR, 0) for stream in (0, 1, 2)],
            setsid=True,
            setsigmask=(),
        )


def _run_program(name: str) -> None:
    gc.disable()  # as `run_here` does for the other imports
    from tramoseats.cli.quick_numpy import import_numpy

    import_numpy()
    # By then the run has closed its files and stopped its workers. Python would take every module apart.
    os._exit(run_here(name))


def _run_for_launcher(name: str, socket_path: str, *arguments: str) -> None:
    """The path is empty unless the launcher has looked there for a resident process, and found none."""
    sys.argv = [name, *arguments]
    if socket_path:
        _start_resident_process(socket_path)
    _run_program(name)


def tramo() -> None:
    _run_program("tramo")


def seats() -> None:
    _run_program("seats")


def tramo_942() -> None:
    _run_program("tramo_942")


def seats_942() -> None:
    _run_program("seats_942")


def tramoseats() -> None:
    if sys.argv[1:2] == [LAUNCHED]:
        _run_for_launcher(*sys.argv[2:])
    status = run_here("tramoseats")
    gc.freeze()
    sys.exit(status)
