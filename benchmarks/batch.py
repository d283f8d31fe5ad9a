#!/usr/bin/env python3
"""Time the installed programs on batches made from a corpus. Linux and macOS.

Figures:
  files       what `tramo` plus `seats` take beyond `tramoseats.adjust`, in automatic fits (reading, statistics, files)
  speedup     of two jobs over one
  growth      time a series in the large batch over that in one a tenth of its size
  megabytes   peak memory of the largest process on the large batch
  given       time for 3,000 months over that for 300, with the airline model
  automatic   the same with RSA=3
"""

import os
import resource
import sys
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path

import numpy as np
from common import corpus, parser, report, run

import tramoseats


def write_deck(rows, count, work):
    with (work / "serie").open("w") as deck:
        for number, row in enumerate(islice(cycle(rows), count)):
            header = "{} {} {} {}".format(len(row["values"]), *row["start"], row["frequency"])
            print(f"s{number}", header, *row["values"], f"$INPUT iter=3 rsa={row['rsa']} $", sep="\n", file=deck)


def seconds(job, repeats=1):
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        job()
        times.append(time.perf_counter() - began)
    return min(times)


def programs(rows, count, jobs):
    """Seconds a series."""
    with tempfile.TemporaryDirectory() as scratch:
        write_deck(rows, count, Path(scratch))
        commands = f"tramo_942 -s --jobs {jobs}", f"seats_942 -s --jobs {jobs} seats.itr"
        return seconds(lambda: [run(command, Path(scratch)) for command in commands]) / count


def fits(rows):
    for row in rows:
        tramoseats.adjust(row["values"], tuple(row["start"]), row["frequency"], rsa=row["rsa"])


def length_ratio(**model):
    from scipy.signal import lfilter

    ma, ar = (np.convolve([1, -regular], [1, *[0] * 11, -seasonal]) for regular, seasonal in ((0.5, 0.6), (1, 1)))
    samples = lfilter(ma, ar, np.random.default_rng(0).standard_normal((10, 3000)))
    short, long = (
        seconds(lambda size=size: [tramoseats.adjust(each[:size], (1750, 1), **model) for each in samples], 3)
        for size in (300, 3000)
    )
    return long / short


def main():
    p = parser(__doc__)
    p.add_argument("corpus", help="a .jsonl.gz file of series")
    p.add_argument("--series", type=int, default=20_000, help="in the large batch")
    args = p.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    rows, tenth = corpus(args.corpus), args.series // 10
    fit = seconds(lambda: fits(rows[:tenth]), 3) / len(rows[:tenth])
    one, two, large = programs(rows, tenth, 1), programs(rows, tenth, 2), programs(rows, args.series, 2)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"ms a series: fit {1e3 * fit:.1f}, one job {1e3 * one:.1f}, two jobs {1e3 * two:.1f}")
    figures = {"files": one / fit - 1, "speedup": one / two, "growth": large / two, "megabytes": peak}
    report(figures | {"given": length_ratio(q=1), "automatic": length_ratio(rsa=3)}, args.need)


main()
