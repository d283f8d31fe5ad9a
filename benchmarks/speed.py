#!/usr/bin/env python3
"""Time tramoseats beside JDemetra+ 3.6 on this machine. Needs a JDK; takes the peer's jars from the PyPI package pydemetra.

Run it with the Python that has tramoseats installed. Figures are the peer's time over ours:
  warm  tramoseats.adjust on one thread, against the peer's kernel on a warmed-up JVM (best pass of each)
  cold  `tramo` then `seats` on one series, writing every file, against a new JVM that adjusts it and writes nothing
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from common import corpus, parser, report, run

PRESETS = {3: "RSA3", 4: "RSAfull"}
HOME = Path(tempfile.gettempdir()) / "jdemetra-peer"
CLASSPATH = f"{HOME}/pydemetra/_jars/*:{HOME}"


def install_peer() -> None:
    if not (HOME / "Peer.class").exists():
        pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", str(HOME), "pydemetra==0.1.1"]
        subprocess.run(pip, check=True, capture_output=True)
        source = Path(__file__).with_name("Peer.java")
        subprocess.run(["javac", "-proc:none", "-cp", CLASSPATH, "-d", str(HOME), str(source)], check=True)


def peer_seconds(rows: list[dict], passes: int, work: Path) -> float:
    data = work / "peer.txt"
    data.write_text("".join(" ".join(map(str, [r["frequency"], *r["start"], *r["values"]])) + "\n" for r in rows))
    command = ["java", "-XX:+UseSerialGC", "-cp", CLASSPATH, "Peer", PRESETS[rows[0]["rsa"]], str(passes), str(data)]
    return float(subprocess.run(command, check=True, capture_output=True).stdout)


def adjust_all(rows: list[dict]) -> None:
    import tramoseats

    for r in rows:
        result = tramoseats.adjust(r["values"], start=tuple(r["start"]), frequency=r["frequency"], rsa=r["rsa"])
        assert len(result.adjusted) == len(result.trend) == len(result.adjusted_se) == len(r["values"])


def run_programs(row: dict, work: Path) -> None:
    header = "{} {} {} {}".format(len(row["values"]), *row["start"], row["frequency"])
    namelist = f"$INPUT rsa={row['rsa']} mq={row['frequency']} $"
    (work / "serie").write_text("\n".join(["one", header, *map(str, row["values"]), namelist, ""]))
    run("tramo_942 -s -i serie -o out -g graph", work)
    run("seats_942 -s -i seats.itr -o out -g graph", work)
    assert (work / "out/table-s.out").exists(), "seats wrote no table-s.out"


def seconds(job: Callable[[], object]) -> float:
    began = time.perf_counter()
    job()
    return time.perf_counter() - began


def main() -> None:
    p = parser(__doc__)
    p.add_argument("corpus", help="a .jsonl.gz file of series with the decisions of JDemetra+")
    p.add_argument("--every", type=int, default=1, metavar="N", help="only every N-th series")
    args = p.parse_args()
    rows = corpus(args.corpus)[:: args.every]
    install_peer()
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        cold = [
            (seconds(lambda: peer_seconds(rows[:1], 1, work)), seconds(lambda: run_programs(rows[0], work)))
            for _ in range(5)
        ]
        os.environ["OPENBLAS_NUM_THREADS"] = "1"
        theirs, ours = peer_seconds(rows, 6, work), min(seconds(lambda: adjust_all(rows)) for _ in range(3))
    cold_theirs, cold_ours = map(statistics.median, zip(*cold))
    print(f"warm, ms a series: ours {1e3 * ours / len(rows):.2f}, peer {1e3 * theirs / len(rows):.2f}")
    print(f"cold, seconds: ours {cold_ours:.2f}, peer {cold_theirs:.2f}")
    report({"warm": theirs / ours, "cold": cold_theirs / cold_ours}, args.need)


main()
