"""The installed commands. Scripts start them once per series, so each import here waits until it is needed."""

import gc
import os
import sys

TYPE_CHECKING = False  # as typing's
if TYPE_CHECKING:
    from collections.abc import Callable

YOUNG_OBJECTS = 20_000  # between two looks for garbage; with Python's 700 those take a twentieth of a run
UNFLUSHED_OUTPUT = 120  # Python's own exit status
# All that these do is attach numpy's help texts, which takes a tenth of its import.
NUMPY_HELP = ("numpy._core._add_newdocs", "numpy._core._add_newdocs_scalars")


def _load(name: str) -> "Callable[[], object]":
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
    import io
    import signal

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


def _run_program(name: str) -> None:
    status = None
    if os.environ.get("TRAMOSEATS_RESIDENT") == "1":
        from tramoseats.system.resident.client import call

        status = call(name, server_module="tramoseats.cli.resident_process")
    if status is None:
        for module in NUMPY_HELP:
            sys.modules.setdefault(module, type(sys)(module))
        status = run_here(name)
    os._exit(status)  # the run has closed its files and stopped its workers; Python would now take every module apart


def tramo() -> None:
    _run_program("tramo")


def seats() -> None:
    _run_program("seats")


def tramo_942() -> None:
    _run_program("tramo_942")


def seats_942() -> None:
    _run_program("seats_942")


def tramoseats() -> None:
    status = run_here("tramoseats")
    gc.freeze()
    sys.exit(status)
