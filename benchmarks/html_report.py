#!/usr/bin/env python3
"""What --report adds to `tramoseats adjust`, on a batch made from a corpus. Processor time, with one job.

Figures:
  without     seconds without a report
  with        seconds with one
  megabytes   the report's size
  matplotlib  seconds for one series' main chart alone, drawn by matplotlib and saved as SVG
"""

import io
import os
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path

from common import corpus, parser, report, run

import tramoseats


def write_deck(rows, path):
    with path.open("w") as deck:
        for number, row in enumerate(rows):
            header = "{} {} {} {}".format(len(row["values"]), *row["start"], row["frequency"])
            print(f"s{number}", header, *row["values"], f"$INPUT iter=3 rsa={row['rsa']} $", sep="\n", file=deck)


def command_seconds(command, folder):
    before = os.times()
    run(command, folder)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def matplotlib_seconds(row):
    result = tramoseats.adjust(row["values"], tuple(row["start"]), row["frequency"])
    result.plot()  # which imports it
    began = time.process_time()
    result.plot().savefig(io.BytesIO(), format="svg")
    return time.process_time() - began


def main():
    p = parser(__doc__)
    p.add_argument("corpus", help="a .jsonl.gz file of series")
    p.add_argument("--series", type=int, default=200)
    args = p.parse_args()
    rows = list(islice(cycle(corpus(args.corpus)), args.series))
    with tempfile.TemporaryDirectory() as scratch:
        folder, command = Path(scratch), "tramoseats adjust serie --silent --jobs 1"
        write_deck(rows, folder / "serie")
        figures = {
            "without": command_seconds(command, folder),
            "with": command_seconds(f"{command} --report report.html", folder),
            "megabytes": (folder / "report.html").stat().st_size / 1e6,
        }
    report(figures | {"matplotlib": matplotlib_seconds(rows[0])}, args.need)


main()
