#!/usr/bin/env python3
"""Run tramo_942 and seats_942 on a real deck and compare their files with the original programs'.

Figures, in per cent:
  coefficients  series whose ARMA coefficients and mean are all within 1e-6 (relative, above 1)
  adjusted      values of table-s.out's adjusted series within 1e-6, relative
  the others    lines that hold a decimal number and have the same bytes at the same line number
"""

import re
import shutil
import tempfile
from collections import defaultdict
from pathlib import Path

from common import lines, parser, percent, report, run

DECKS = {"old": "serie.txt", "new": "serienew.txt"}
KINDS = {
    "tramo_report": r"t\d+_.*\.out",
    "seats_report": r"s\d+_.*\.out",
    "tables": r"table-.\.out",
    "matrices": r".*\.m",
    "batch_summaries": r"sum.*\.out",
}


def coefficients(row: str) -> list[float | None]:
    cells = re.findall(r"(\S+) \([^)]*\)", row.rpartition('"')[2])
    return [float(cell) if re.fullmatch(r"-?[\d.]+(E[-+]\d+)?", cell) else None for cell in cells]


def same_coefficients(theirs: str, ours: str) -> bool:
    a, b = coefficients(theirs), coefficients(ours)
    return len(a) == len(b) and all(
        x is y if x is None or y is None else abs(x - y) <= 1.01e-6 * max(1, abs(x)) for x, y in zip(a, b)
    )


def same_adjusted(theirs: str, ours: str) -> bool:
    try:
        return abs(float(ours.split()[3]) / float(theirs.split()[3]) - 1) <= 1e-6
    except (IndexError, ValueError):
        return False


def paired(theirs: Path, ours: Path) -> list[tuple[str, str]]:
    a = lines(theirs)
    return list(zip(a, lines(ours) + [""] * len(a)))


def differences(theirs: Path, ours: Path) -> list[tuple[int, str, str, bool]]:
    """The lines that count, each with whether it is the same."""
    return [
        (n, a, b, a == b)
        for n, (a, b) in enumerate(paired(theirs, ours), 1)
        if re.search(r"\d\.\d", a) and "Revision:" not in a
    ]


def main() -> None:
    p = parser(__doc__)
    p.add_argument("sample", help="a folder with serie.txt, serienew.txt, regr/, old/ and new/")
    p.add_argument("--run", choices=DECKS, default="new")
    p.add_argument("--show", metavar="FILE", help="print the first differing lines of this output file")
    p.add_argument("--keep", type=Path, metavar="DIR", help="work in this new folder and leave it")
    args = p.parse_args()
    sample = Path(args.sample)
    theirs = sample / args.run
    with tempfile.TemporaryDirectory() as scratch:
        work = args.keep or Path(scratch)
        (work / "regr").mkdir(parents=True)
        for source in [sample / DECKS[args.run], *(sample / "regr").iterdir()]:
            shutil.copyfile(source, work / source.relative_to(sample))
        run(f"tramo_942 -i {DECKS[args.run]} -o out -g graph", work)
        run("seats_942 -i seats.itr -o out -g graph", work)
        ours = work / "out"

        pairs = {f.name: (f, ours / f.name) for f in sorted(theirs.iterdir()) if f.is_file()}
        if args.run == "new" and (sample / "seats.itr").exists():
            pairs["seats.itr"] = (sample / "seats.itr", work / "seats.itr")
        if args.show:
            for n, a, b, _ in [d for d in differences(*pairs[args.show]) if not d[3]][:20]:
                print(f"{n:5} original |{a}|\n      ours     |{b}|")

        hits: dict[str, list[bool]] = defaultdict(list)
        hits["coefficients"] = [same_coefficients(a, b) for a, b in paired(*pairs["tarmapar.m"]) if '"' in a]
        if "table-s.out" in pairs:
            rows = paired(*pairs["table-s.out"])
            hits["adjusted"] = [same_adjusted(a, b) for a, b in rows if re.match(r"\s*\d+-\d{4}", a)]
        for name, pair in pairs.items():
            for kind, pattern in (KINDS | {"seats_itr": r"seats\.itr"}).items():
                if re.fullmatch(pattern, name):
                    hits[kind] += [same for *_, same in differences(*pair)]
        hits["files_written"] = [b.exists() for _, b in pairs.values()]
    report({kind: percent(found) for kind, found in hits.items()}, args.need)


main()
