import random
import re
from pathlib import PureWindowsPath

import pytest
from support import example_jobs

from tramoseats.original.names import SeriesNames
from tramoseats.parameters.releases import RELEASE_942, RELEASE_1997

(JOB,) = example_jobs(1)


def stems(titles, release=RELEASE_1997, iteration=2, first=1):
    names = SeriesNames("Tramo", release)
    jobs = (JOB._replace(number=number, title=title, iteration=iteration) for number, title in enumerate(titles, first))
    return [names.stems(job) for job in jobs]


@pytest.mark.parametrize(
    ("title", "stem"),
    [
        ("Industrial production", "industri"),
        ("", "serie"),
        ("../../x", "_.._x"),
        ("CON", "con_"),
        ("nul.txt", "nul_.txt"),
        ("LPT1", "lpt1_"),
        ("CONSUMO", "consumo"),
        ("a.", "a"),
        ("exports.total", "exports"),
        ("Table-T", "table-t~1"),
        ("sumodels", "sumodels~1"),
        ("a.tramo", "a.tramo~1"),
    ],
)
def test_a_title_gives_a_safe_name(title, stem):
    assert stems([title]) == [(stem, stem)]


def test_release_942_numbers_a_batchs_files_in_eight_characters():
    assert stems(["VATASC"], RELEASE_942) == [("t1_vatas", "1_vatas")]
    assert stems(["MIGRATION"], RELEASE_942, first=100) == [("t100_mig", "100_mig")]
    assert stems(["MIGRATION"], RELEASE_942, first=1234567) == [("t1234567_", "1234567_")]
    assert stems(["one", "one"], RELEASE_942, iteration=1) == [("model1", "model1"), ("model2", "model2")]


@pytest.mark.parametrize("release", [RELEASE_1997, RELEASE_942])
def test_any_titles_give_distinct_names_that_windows_takes(release):
    rng = random.Random(0)
    pieces = ["CON", "aux", "com1", "a", "A", ".", " ", "~2", "/", "\\", ":", "*", "é", "\0"]
    titles = ["".join(rng.choices(pieces, k=rng.randint(0, 4))) for _ in range(500)]
    files = [f"{each.report}.out" for each in stems(titles, release)]
    assert len({name.lower() for name in files}) == len(titles)
    assert all(re.fullmatch(r"[a-z0-9_-][a-z0-9_.~-]*", name) for name in files)
    assert not any(PureWindowsPath(name).is_reserved() for name in files)
