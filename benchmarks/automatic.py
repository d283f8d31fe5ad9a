#!/usr/bin/env python3
"""Run tramo_942 and seats_942 in automatic mode on real series and compare with JDemetra+ 2.2.5.

Figures, in per cent of the series:
  finished   an adjusted series came out, all of it finite
  log, orders, outliers, calendar   the same decision as the peer
  model      all of these, and the mean
  adjusted   the adjusted series is within 0.5% of the peer's (root mean square, relative to its mean size)
  forecasts  the peer's symmetric percentage error on the withheld future over ours: above 100 we are ahead
"""

import math
import re
import tempfile
from collections import defaultdict
from pathlib import Path

from common import corpus, lines, parser, percent, report, run


def deck(rows: list[dict]) -> str:
    cards = []
    for n, row in enumerate(rows):
        cards += [f"s{n}", "{} {} {} {}".format(len(row["values"]), *row["start"], row["frequency"])]
        cards += map(repr, row["values"])
        if n == 0:
            cards.append(f"$INPUT iter=2 rsa={row['rsa']} mq={row['frequency']} out=2 pg=1 $END")
    return "\n".join(cards) + "\n"


def matrix(path: Path) -> dict[str, str]:
    return {line.split('"')[1].lower(): line.split('"')[2] for line in lines(path) if line.count('"') == 2}


def table(path: Path) -> dict[str, list[list[float]]]:
    blocks: dict[str, list[list[float]]] = {}
    for line in lines(path):
        if line.strip().startswith('"'):
            block = blocks.setdefault(line.strip(' "\r').lower(), [])
        elif re.match(r"\s*\d+-\d{4}", line):
            block.append([float(cell) for cell in line.split()[1:4]])
    return blocks


def decisions(row: dict, fit: str, outliers: str) -> dict:
    cells = fit.split()
    year, first = row["start"]
    return {
        "log": cells[4] == "0",
        "mean": cells[5] == "1",
        "orders": [int(cell) for cell in cells[6:12]],
        "outliers": sorted(
            [(int(y) - year) * row["frequency"] + int(period) - first + 1, kind]
            for kind, period, y in re.findall(r"([A-Z]{2})\d+\((\d\d)(\d{4})", outliers)
        ),
        "trading_days": {"2": 1, "7": 6}.get(cells[15], int(cells[15])),  # without the leap year
        "easter": cells[16] != "0",
    }


def smape(forecast: list[float], future: list[float]) -> float:
    return sum(200 * abs(f - a) / (abs(f) + abs(a)) for f, a in zip(forecast, future)) / len(future)


def main() -> None:
    p = parser(__doc__)
    p.add_argument("corpus", help="a .jsonl.gz file of series with the decisions of JDemetra+")
    p.add_argument("--first", type=int, metavar="N", help="only the first N series")
    p.add_argument("--show", action="store_true", help="list the series whose model differs")
    args = p.parse_args()
    rows = corpus(args.corpus)[: args.first]
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        (work / "deck").write_text(deck(rows))
        run("tramo_942 -s -i deck -o out -g graph", work)
        run("seats_942 -s -i seats.itr -o out -g graph", work)
        fits, outliers = matrix(work / "out/tfit.m"), matrix(work / "out/toutlier.m")
        components = table(work / "out/table-s.out")

    hits: dict[str, list[bool]] = defaultdict(list)
    our_error = peer_error = 0.0
    for n, row in enumerate(rows):
        title, peer, length = f"s{n}", row["peer"], len(row["values"])
        ours = decisions(row, fits[title], outliers.get(title, "")) if title in fits else {}
        differing = [
            key for key in ("log", "orders", "mean", "outliers", "trading_days", "easter") if ours.get(key) != peer[key]
        ]
        block = components.get(title, [])
        adjusted = [line[2] for line in block[:length]]
        finished = len(adjusted) == length and all(map(math.isfinite, adjusted))
        size = sum(map(abs, peer["adjusted"])) / length
        hits["finished"].append(finished)
        for key in ("log", "orders", "outliers"):
            hits[key].append(key not in differing)
        hits["calendar"].append(not {"trading_days", "easter"} & set(differing))
        hits["model"].append(not differing)
        hits["adjusted"].append(finished and math.dist(adjusted, peer["adjusted"]) / length**0.5 <= 0.005 * size)
        if row["future"]:
            forecast = [line[0] for line in block[length:]]
            our_error += smape(forecast, row["future"]) if len(forecast) >= len(row["future"]) else 200
            peer_error += smape(peer["forecast"], row["future"])
        if args.show and differing:
            print(title, row["id"], *(f"{key}: ours {ours.get(key)}, peer {peer[key]};" for key in differing))
    figures = {name: percent(found) for name, found in hits.items()}
    if our_error:
        figures["forecasts"] = 100 * peer_error / our_error
    report(figures, args.need)


main()
