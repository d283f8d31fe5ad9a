#!/usr/bin/env python3
"""Time `pip install` of the last commit, from source, into a new virtual environment. Needs git and a C compiler.

The build tools and the dependencies are installed first, and are not counted. Figures:
  seconds      on the clock
  cpu_seconds  of all processes together (0 on Windows, which does not report them)
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import tomllib
import venv
from pathlib import Path

from common import report

PROJECT = Path(__file__).resolve().parent.parent
SCRIPTS = "Scripts" if os.name == "nt" else "bin"


def children_cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def main() -> None:
    argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter).parse_args()
    os.environ.pop("PYTHONPATH", None)
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "source")
        environment = Path(scratch, "environment")
        subprocess.run(["git", "clone", "-q", PROJECT, source], check=True)
        venv.create(environment, with_pip=True)
        install = [environment / SCRIPTS / "python", "-m", "pip", "install", "-q"]
        settings = tomllib.loads((source / "pyproject.toml").read_text())
        needed = settings["build-system"]["requires"] + settings["project"]["dependencies"]
        subprocess.run([*install, *needed], check=True)

        cpu_before = children_cpu_seconds()
        began = time.perf_counter()
        subprocess.run([*install, "--no-build-isolation", source], check=True)
        figures = {"seconds": time.perf_counter() - began, "cpu_seconds": children_cpu_seconds() - cpu_before}

        version = subprocess.check_output([environment / SCRIPTS / "tramo", "--version"], text=True)
    if "uncompiled" in version:
        sys.exit("the kernels were not compiled")
    report(figures, floors=[])


main()
