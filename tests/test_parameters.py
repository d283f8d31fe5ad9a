import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from support import EXAMPLES, airline, deck, run, table

from tramoseats import adjust

DOCS = EXAMPLES.parent / "docs"
GIVEN = {"lam": 0, "q": 1}


def test_the_reference_page_is_current():
    page = subprocess.run([sys.executable, DOCS / "make_parameters.py"], capture_output=True, text=True, check=True)
    assert page.stdout == (DOCS / "parameters.md").read_text()


def numbers(**parameters):
    values = airline()[:141]
    values[40] = np.nan
    result = adjust(values, (1949, 1), **parameters)
    return np.concatenate((result.adjusted, result.trend, result.forecast_se))


@pytest.mark.parametrize(
    ("base", "change"),
    [
        *((GIVEN, {name: 1}) for name in ("incon", "type", "crmean", "seats", "bcmark", "ieast", "itrad")),
        *((GIVEN, {name: 0}) for name in ("icdet", "idensc", "imean", "initmu")),
        *(
            (GIVEN | {"itrad": 1}, change)
            for change in ({"smpday": 31}, {"intd1": 50}, {"intd2": 50}, {"calendar": "IT"}, {"inittd": [0.01]})
        ),
        *((GIVEN | {"iatip": 1, "va": 2.8}, change) for change in ({"aio": 1}, {"int1": 60}, {"int2": 50}, {"va": 4})),
        *((GIVEN | {"bcmark": 1}, change) for change in ({"brol": 0.5}, {"blamda": 1}, {"bmid": 1})),
        (GIVEN, {"ifilt": 4}),
        (GIVEN, {"tol": 1e-10}),
        (GIVEN | {"tol": 1e-10}, {"maxit": 1}),
        (GIVEN, {"xl": 0.5}),
        (GIVEN, {"thlim": -0.7}),
        (GIVEN, {"bthlim": -0.9}),
        (GIVEN, {"smtr": 1, "thtr": -0.8}),
        (GIVEN, {"bias": -1}),
        (GIVEN, {"maxbias": 0}),
        (GIVEN | {"ieast": 1}, {"idur": 15}),
        (GIVEN | {"p": 1, "q": 0}, {"rmod": 0.1}),
        (GIVEN | {"bp": 1, "bd": 0, "bq": 0}, {"statseas": 1}),
        ({"rsa": 3}, {"fct": 100}),
    ],
    ids=str,
)
def test_a_parameter_changes_the_result(base, change):
    assert not np.allclose(numbers(**base), numbers(**base | change), rtol=1e-9, atol=0)


def test_istdv_changes_the_scale_of_the_outlier_search():
    usual, trimmed = (adjust(airline(), (1949, 1), **GIVEN, iatip=1, istdv=istdv).decisions[0] for istdv in (0, 1))
    assert usual.test == trimmed.test
    assert 0 < abs(usual.statistic / trimmed.statistic - 1) < 0.25


def test_benchmarking_keeps_the_annual_totals():
    adjusted = adjust(airline(), (1949, 1), **GIVEN, bcmark=1).adjusted
    assert adjusted.reshape(-1, 12).sum(1) == pytest.approx(airline().reshape(-1, 12).sum(1))


def test_a_parameter_without_effect_says_so():
    assert adjust(airline(), (1949, 1), consend=2).warnings == ["CONSEND has no effect."]


def tramo(namelist, values=None, header="1949 1 12"):
    Path("serie").write_text(deck(airline() if values is None else values, namelist, header=header))
    run("tramo_942")
    return table("output/table-t.out")


def test_a_ramp_rises_evenly_to_zero():
    effect = tramo("$INPUT ireg=1 $\n$REG iuser=3 initreg=4 $\n11 15")[:, -1]
    assert effect[9:16].tolist() == [-4, -4, -3, -2, -1, 0, 0]


def test_a_shared_regressor_is_aligned_and_lagged():
    Path("shared").write_text("name\n" + "\n".join(str(index**2 % 17) for index in range(200)))
    effects = tramo("$INPUT ireg=1 $\n$REG iuser=-1 nyear=1948 nperiod=11 lags=1 initreg=1,1 $\nshared")[:, -2:]
    assert effects[1:4].tolist() == [[9, 4], [16, 9], [8, 16]]


def test_firstobs_and_lastobs_cut_the_series():
    assert tramo("$INPUT firstobs=13 lastobs=100 $")[:, 0] == pytest.approx(airline()[12:100])


def test_backcasts_recover_the_year_that_was_left_out():
    tramo("$INPUT lam=0 firstobs=13 npredback=12 $")
    rows = [
        line.split()
        for line in Path("output/test.out").read_text("latin-1").partition("BACKCAST")[2].splitlines()
        if "-1949" in line
    ]
    assert [float(row[4]) for row in rows] == pytest.approx(airline()[:12], rel=0.2)


@pytest.mark.parametrize(("frequency", "size"), [(1, 19), (5, 60), (24, 100), (52, 60), (52, 200), (12, 3000)])
def test_any_frequency_and_length_keeps_the_matrices_columns(frequency, size):
    values = (
        100
        + np.random.default_rng(size).standard_normal(size).cumsum() / 3
        + 5 * np.sin(np.arange(size) * 2 * np.pi / frequency)
    )
    assert np.isfinite(tramo(f"$INPUT rsa=4 mq={frequency} $", values, f"1750 1 {frequency}")).all()
    assert len(Path("output/tfit.m").read_text().rpartition('"')[2].split()) == 17


@pytest.mark.parametrize("frequency", [1, 2, 3, 4, 6, 12])
@pytest.mark.parametrize(
    "model", ["rsa=4", "seats=2 lam=0 d=0 bd=0 bq=0 p=1", "seats=1 bd=0 bq=0 hpcycle=2", "seats=2 p=2 q=3 bp=1 out=1"]
)
@pytest.mark.parametrize("kind", ["constant", "tiny", "huge"])
def test_every_file_is_written_without_nan(frequency, model, kind):
    values = {"constant": np.full(62, 5.0), "tiny": airline()[:62] * 1e-9, "huge": airline()[:62] * 1e13}[kind]
    tramo(f"$INPUT {model} $", values, f"1949 {frequency} {frequency}")
    run("seats_942 seats.itr")
    words = {word.lower() for path in Path("output").glob("*.*") for word in path.read_text("latin-1").split()}
    assert "nan" not in words
    assert np.isfinite(table("output/table-s.out")).all()
