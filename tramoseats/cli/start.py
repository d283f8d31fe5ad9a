"""The installed commands. Scripts start them once per series, so they spare what they can of Python's own start."""

import gc
import io
import signal
import sys
from collections.abc import Callable
from importlib import import_module


def _command(module: str, name: str) -> Callable[[], None]:
    def start() -> None:
        # What the imports create lives as long as the process; looking through it for garbage takes a tenth of a run.
        gc.disable()
        command = getattr(import_module(f"tramoseats.cli.{module}"), name)
        gc.freeze()
        gc.enable()
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # tidy up as after Ctrl-C
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")  # a title must not stop a run in an ASCII locale
        try:
            command()
        finally:
            gc.freeze()

    return start


tramo = _command("programs", "tramo")
seats = _command("programs", "seats")
tramo_942 = _command("programs", "tramo_942")
seats_942 = _command("programs", "seats_942")
tramoseats = _command("main", "main")
