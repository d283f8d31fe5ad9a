"""sumodels.out, against what the decks say and what the matrices of the same run hold."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats
from support import airline, deck, report, run

NAMELISTS = (
    "$INPUT iter=3 modelsumm=1 lam=0 imean=0 itrad=1 $",
    "$INPUT lam=0 q=0 itrad=6 ieast=1 ireg=3 $\n$REG iuser=2 nser=3 $\n29 AO 54 LS 135 AO",
    "$INPUT lam=1 p=2 d=0 q=0 bd=0 bq=0 $",
    "$INPUT lam=0 d=2 q=2 bq=0 $",
)


@pytest.fixture
def summary():
    Path("serie").write_text("".join(deck(airline()[4 * i :], each) for i, each in enumerate(NAMELISTS)))
    run("tramo_942")
    return report("sumodels.out")


def figures(text, label):
    return [float(cell) for cell in re.search(rf"\n  {re.escape(label)} +([-\d. ]+)\n", text)[1].split()]


def column(name, place):
    return [line.rpartition('"')[2].split()[place] for line in report(name).splitlines() if '"' in line]


def test_the_models_are_counted(summary):
    expected = {
        "Levels": [1, 25],
        "Logs": [3, 75],
        "Regular Difference": [3, 75],
        "Seasonal Difference": [3, 75],
        "Stationary": [1, 25],
        "Non Stationary": [3, 75],
        "Purely Regular": [1, 25],
        "Nz Too Small": [0, 0],
        "Airline Model (Default)": [2, 50],
        "BD = 0": [1, 0, 0, 1],
        "BD = 1": [0, 2, 1, 3],
        "0": [75, 50, 100, 50],
        "2": [25, 25, 0, 0],
        "Total > 0": [25, 50, 0, 50],
        "Average": [0.5, 0.8, 0, 0.5, 1.8],
        "% of series with": [0, 25, 0, 25, 0, 25, 25, 25, 25, 0, 50],
        "maximum # per series": [0, 2, 0, 1, 0, 3],
        "Length": [138, 4.5, 144, 132],
        "In Series": [0, 0, 0, 0, 4, 100],
    }
    assert {label: figures(summary, label) for label in expected} == expected


def test_the_tests_are_summed_up_from_the_rows_of_the_matrices(summary):
    for label, place, critical_value in (
        ("t-mean", 0, stats.norm.isf(0.005)),
        ("Q", 1, stats.chi2.isf(0.01, 22)),
        ("N", 2, stats.chi2.isf(0.01, 2)),
        ("SK", 3, stats.norm.isf(0.005)),
        ("Kur", 4, stats.norm.isf(0.005)),
        ("Q2", 5, stats.chi2.isf(0.01, 24)),
        ("Runs", 6, stats.norm.isf(0.005)),
    ):
        values = np.array(column("ttest.m", place), dtype=float)
        failing = 100 * (abs(values) > critical_value).mean()
        expected = values.mean(), values.std(), values.max(), values.min(), critical_value, failing, 100 - failing
        assert figures(summary, label) == pytest.approx(expected, abs=0.08)
    grades = column("ttest.m", 14)
    for grade in ("Good", "Acceptable", "Mildly Poor", "Poor"):
        assert figures(summary, grade)[0] == grades.count(grade.replace(" ", "_"))


@pytest.mark.parametrize(
    ("scales", "failing"),
    [((1, 1, 1, 4), 100), ((3, 3, 1, 1), 0), ((2.2, 2.2, 1, 3), 0)],
    ids=["both", "whole", "recent"],
)
def test_a_variance_counts_as_unstable_only_if_both_periods_reject_it(scales, failing):
    shocks = 0.01 * np.random.default_rng(1).standard_normal(240) * np.repeat(scales, 60)
    values = np.exp(shocks.reshape(20, 12).cumsum(axis=0).ravel().cumsum())
    Path("serie").write_text(deck(values, "$INPUT lam=0 imean=0 modelsumm=1 pg=1 $"))
    run("tramo_942")
    assert report().count("VARIANCE STABILITY IS REJECTED") == (2 if failing else 1)
    assert figures(report("sumodels.out"), "Variance stability") == [failing, 100 - failing]
