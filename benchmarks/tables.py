#!/usr/bin/env python3
"""Time `tramoseats inspect` on long SDMX-CSV tables, and on packed files that are too large. Linux.

Figures, in processor time:
  seconds     for a million rows of nine columns
  growth      time a row for a million rows over that for 100,000
  megabytes   peak memory for a million rows
  workbook    seconds to refuse a workbook that would unpack to 1 GB
  gzip        the same for a gzip file
"""

import gzip
import os
import random
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from common import parser, report

MONTHS = 250
MEGABYTE = b"0" * 2**20


def write_long(path, rows):
    rng = random.Random(0)
    with path.open("w") as table:
        table.write("DATAFLOW,LAST UPDATE,freq,unit,item,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n")
        for row in range(rows):
            series, month = divmod(row, MONTHS)
            key = f"X:Y(1.0),15/01/21 11:00:00,M,EUR,item{series // 40},geo{series % 40}"
            table.write(
                f"{key},{2000 + month // 12}-{month % 12 + 1:02},{rng.uniform(0, 1e5):.2f},{'p' * (month > 245)}\n"
            )


def inspect(path, expected):
    """Processor seconds and peak megabytes."""
    command = subprocess.Popen(["tramoseats", "inspect", path], stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    said = command.stdout.read().decode()
    _, _, usage = os.wait4(command.pid, 0)
    if expected not in said:
        sys.exit(f"{path.name}: expected {expected!r}, but got {said[-300:]}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main():
    arguments = parser(__doc__).parse_args()
    with tempfile.TemporaryDirectory() as folder:
        table, workbook, packed = (Path(folder, name) for name in ("long.csv", "large.xlsx", "large.csv.gz"))
        write_long(table, 100_000)
        small, _ = inspect(table, "Read 400 monthly series")
        write_long(table, 1_000_000)
        seconds, megabytes = inspect(table, "Read 4000 monthly series")
        with (
            zipfile.ZipFile(workbook, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
            archive.open("xl/worksheets/sheet1.xml", "w") as sheet,
        ):
            for _ in range(1024):
                sheet.write(MEGABYTE)
        packed.write_bytes(gzip.compress(MEGABYTE) * 1024)
        figures = {
            "seconds": seconds,
            "growth": seconds / small / 10,
            "megabytes": megabytes,
            "workbook": inspect(workbook, "would unpack")[0],
            "gzip": inspect(packed, "would unpack")[0],
        }
    report(figures, arguments.need)


main()
