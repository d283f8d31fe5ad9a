"""Small inputs that once went wrong, through the commands."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from support import airline, deck, run, table

import tramoseats

FAULTS = Path(__file__).parent / "faults"
ADJUSTED = 2  # its column in table-s.out


@pytest.mark.parametrize(
    ("name", "first", "last"), [("quarterly-centre", 101.200332, 96.9287731), ("drop-mean", 90.917775, 119.992699)]
)
def test_the_originals_adjusted_values(name, first, last):
    shutil.copy(FAULTS / name, "serie")
    size = int(Path("serie").read_text().splitlines()[1].split()[0])
    run("tramo_942")
    run("seats_942 seats.itr")
    assert table("output/table-s.out")[[0, size - 1], ADJUSTED] == pytest.approx([first, last], abs=2e-6)


@pytest.mark.parametrize(
    ("namelist", "final"),
    [("bd=0,seats=2,noadmiss=1", "by (0,1,1)(0,1,1)"), ("d=0,p=1,q=0,imean=0,seats=2", "by (0,1,0)(0,1,1)")],
)
def test_changes_that_only_the_early_releases_make(namelist, final):
    Path("serie").write_text(deck(airline(), f"$INPUT lam=0,{namelist} $"))
    run("tramo")
    assert final in run("seats seats.itr").output
    run("tramo_942")
    later = run("seats_942 seats.itr").output
    assert "close to 1" not in later
    assert "stationary factor" not in later


def test_a_positive_series_that_is_adjusted_below_zero():
    values = np.loadtxt(FAULTS / "collapse.csv", delimiter=",", skiprows=1, usecols=1)
    result = tramoseats.adjust(values, start=(2010, 1), frequency=12)
    year, month = divmod(int(np.flatnonzero(result.adjusted < 0)[0]), 12)
    (warning,) = [each for each in result.warnings if "LAM=0" in each]
    assert f"the adjusted series is negative in {2010 + year}-{month + 1:02}" in warning
    for quiet in (tramoseats.adjust(values, (2010, 1), 12, lam=0), tramoseats.adjust(values - 10, (2010, 1), 12)):
        assert not any("is negative in" in each for each in quiet.warnings)
