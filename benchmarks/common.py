"""What the checks share: running the installed programs, and reporting figures against floors."""

import argparse
import gzip
import json
import subprocess
import sys
from pathlib import Path


def parser(doc: str | None) -> argparse.ArgumentParser:
    p = argparse.ArgumentParser(description=doc, formatter_class=argparse.RawTextHelpFormatter)
    p.add_argument("--need", nargs="+", default=[], metavar="FIGURE=FLOOR", help="exit 1 if a figure is lower")
    return p


def run(command: str, folder: Path) -> None:
    try:
        done = subprocess.run(command.split(), cwd=folder, capture_output=True, text=True, errors="replace")
    except FileNotFoundError:
        sys.exit(f"{command.split()[0]} is not on PATH")
    if done.returncode:
        print(f"`{command}` exited {done.returncode}: {(done.stdout + done.stderr).strip()[-400:]}")


def lines(path: Path) -> list[str]:
    return path.read_bytes().decode("latin-1").split("\n") if path.exists() else []


def corpus(name: str) -> list[dict]:
    with gzip.open(name, "rt") as rows:
        return [json.loads(row) for row in rows]


def percent(hits: list[bool]) -> float:
    return 100 * sum(hits) / len(hits)


def report(figures: dict[str, float], floors: list[str]) -> None:
    needed = {name: float(floor) for name, floor in (f.split("=") for f in floors)}
    short = [f"{name} {figures[name]:.2f} < {floor:g}" for name, floor in needed.items() if figures[name] < floor]
    print("  ".join(f"{name} {value:.2f}" for name, value in figures.items()))
    if short:
        sys.exit("; ".join(short))
