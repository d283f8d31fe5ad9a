"""What the resident process of `tramo` and `seats` does before its first call."""

import math
import os
import sys
from contextlib import chdir
from importlib import import_module
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from tramoseats.cli.start import run_here
from tramoseats.kernels import NOTICE, are_compiled
from tramoseats.system.resident.server import serve

COMPILED = are_compiled()
IDLE_SECONDS = 300.0
REHEARSED = ("RSA=4", "LAM=0 ITRAD=7 IEAST=1 SEATS=2")
MONTHS = 240


def _rehearse() -> None:
    """Runs on a made-up series load every module, pattern and table that a usual call needs."""
    import_module("tramoseats.cli.programs")  # for calls with other options than the originals'
    noise = Random(0)
    values = [100 + month + 10 * math.sin(month * math.tau / 12) + noise.gauss(0, 2) for month in range(MONTHS)]
    with TemporaryDirectory() as folder, chdir(folder):
        for namelist in REHEARSED:
            cards = ["rehearsal", f"{MONTHS} 2000 1 12", *map(str, values), f"$INPUT {namelist} $"]
            Path("serie").write_text("\n".join(cards))
            for command, deck in (("tramo_942", "serie"), ("seats_942", "seats.itr")):
                sys.argv = [command, "-s", "-i", deck]
                run_here(command)


def _run_call(name: str) -> int:
    if not COMPILED:  # the kernels said so when they were loaded, to no caller
        print(NOTICE, file=sys.stderr)
    return run_here(name)


def _idle_seconds() -> float:
    seconds = os.environ.get("TRAMOSEATS_RESIDENT_IDLE", "")
    return float(seconds) if seconds.isdecimal() else IDLE_SECONDS


def main(socket_path: str) -> None:
    serve(Path(socket_path), warm_up=_rehearse, run=_run_call, idle_seconds=_idle_seconds())
