"""The runs whose files are stored. Between them they reach every section of every file."""

from typing import NamedTuple

import numpy as np
from support import airline, deck, employment

MISSING = -99999.0
PROGRAMS_942 = ("tramo_942", "seats_942 -i seats.itr")
PROGRAMS_1997 = ("tramo", "seats -i seats.itr")


class Case(NamedTuple):
    inputs: dict[str, str]  # file names and their text; the manual's decks are in examples/ already
    commands: tuple[str, ...]
    status: int = 0


def with_gaps(values, positions):
    gapped = values.copy()
    gapped[positions] = MISSING
    return gapped


def columns(*variables):
    return "".join(" ".join(f"{value:.4f}" for value in row) + "\n" for row in zip(*variables, strict=True))


def wave(period, length=200):
    return np.sin(2 * np.pi * np.arange(length) / period)


def every_regressor():
    lists = [
        "$INPUT lam=0 imean=1 itrad=7 ieast=1 ireg=14 seats=2 bias=-1 acfe=2 printphtrf=1 igrbar=1 $",
        "$REG iuser=2 nser=4 $\n29 ao 54 ls 62 tc 80 so",
        "$REG iseq=1 delta=.5 regeff=3 $\n39 2",
        "$REG iuser=3 nser=1 $\n90 96",
        *(f"$REG iuser=-1 nser=1 ilong=200 regeff={regeff} $\nwave{regeff}" for regeff in range(8)),
    ]
    waves = {f"wave{regeff}": columns(wave(3.3 + 2.1 * regeff) + 0.3) for regeff in range(8)}
    return {"serie": deck(airline()[:131], "\n".join(lists), "Every regressor")} | waves


def ill_fitting():
    """With a trading-day wave, a slight AR root, and a step in the years before the last ten."""
    values = airline() * (1 + 0.02 * wave(1 / 0.3482, 144))
    values[15:] *= 1.5
    return {
        "serie": deck(
            values, "$INPUT lam=0 imean=0 p=1 q=0 init=2 phi(1)=.3 bth(1)=-.6 seats=2 nochmodel=1 hpcycle=0 pg=1 $"
        )
    }


def batch():
    namelists = [
        "$INPUT iter=3 rsa=3 out=2 modelsumm=1 $",
        "$INPUT lam=1 p=2 q=0 imean=1 ieast=1 seats=2 out=2 $",
        "$INPUT lam=0 p=1 bp=1 itrad=1 seats=1 out=2 $",
        "$INPUT rsa=4 out=2 pg=1 $",
    ]
    samples = [airline()[:72], airline()[24:100], airline()[48:], airline()[:11]]
    return "".join(deck(*pair, f"part{number}") for number, pair in enumerate(zip(samples, namelists, strict=True), 1))


def table(length):
    rows = [
        f"{1949 + month // 12}-{month % 12 + 1:02},{value:g},{'' if month == 40 else round(value - 150 + 9 * shift, 2)}"
        for month, (value, shift) in enumerate(zip(airline()[:length], wave(7.7), strict=False))
    ]
    return "\n".join(["date,passengers,balance", *rows, ""])


def regressors():
    rows = [f"{1948 + month // 12}-{month % 12 + 1:02},{value:.3f}" for month, value in enumerate(wave(7.7, 120))]
    return "\n".join(["date,price", *rows, ""])


def quarters(length):
    rows = [f"{1964 + at // 4}Q{at % 4 + 1},{value:.0f}" for at, value in enumerate(employment()[:length])]
    return "\n".join(["date,employment", *rows, ""])


SETTINGS = """
[defaults]
rsa = 3
regressors = []

[series."bal*"]
regressors = ["price"]
regeff = { price = "irregular" }
outliers = ["1951-05:AO"]
ramps = [["1951-10", "1952-03"]]
"""

CASES = {
    "every_regressor": Case(every_regressor(), PROGRAMS_942),
    "quarterly_levels": Case(
        {"serie": deck(employment()[:62], "$INPUT rsa=4 lam=1 va=3 out=-1 sqg=0 $", "Employment", "1964 3 4")},
        PROGRAMS_942,
    ),
    "gaps_1997": Case(
        {"serie": deck(with_gaps(airline()[:96], [4, 50, 51, 77]), "$INPUT imean=0 itrad=2 seats=2 out=1 pg=1 $")},
        PROGRAMS_1997,
    ),
    "automatic_2001": Case(
        {"serie": deck(airline(), "$INPUT rsa=5 va=2.9 out=-1 pg=1 $")},
        ("tramo --release 2001", "seats --release 2001 -i seats.itr"),
    ),
    "changed_model": Case(
        {"serie": deck(airline()[:60], "$INPUT lam=0 init=2 p=1 q=0 phi(1)=-.6 bth(1)=.6 out=1 pg=1 $")},
        ("seats_942",),
    ),
    "short_transitory": Case(
        {"serie": deck(airline()[:43], "$INPUT lam=1 imean=1 p=2 q=0 seats=2 pg=1 $")}, PROGRAMS_942
    ),
    "not_seasonal": Case({}, ("seats -i examples/example11",)),
    "tramo_alone": Case(
        {"serie": deck(airline()[:84], "$INPUT lam=-1 iatip=1 aio=0 va=2.8 nback=-12 npredback=6 pg=1 $")}, ("tramo",)
    ),
    "model_alone": Case(
        {"serie": "model\n0 1949 1 12\n$INPUT noserie=1 init=2 th(1)=-.4 bth(1)=-.6 pg=1 $\n"}, ("seats",)
    ),
    "ill_fitting": Case(ill_fitting(), PROGRAMS_942),
    "not_admissible": Case(
        {"serie": deck(airline()[:48], "$INPUT lam=0 init=2 th=-.4 bth=.6 noadmiss=0 pg=1 $")}, ("seats_942",), status=1
    ),
    "differencing_alone": Case({"serie": deck(airline()[:60], "$INPUT lam=-1 idif=1 inic=3 $")}, ("tramo",)),
    "not_estimable": Case(
        {"serie": deck(with_gaps(airline()[:48], slice(6, None, 12)), "$INPUT imean=0 npred=8 pg=1 $")}, ("tramo",)
    ),
    "terror": Case({"serie": deck([*airline()[:59], 320], "$INPUT terror=1 $")}, ("tramo_942",)),
    "batch": Case({"serie": batch()}, PROGRAMS_942, status=1),
    "one_name": Case(
        {
            "serie": deck(employment()[:40], "$INPUT iter=2 mq=4 seats=2 out=2 $", "first", "1964 1 4")
            + deck(employment()[40:80], "", "second", "1974 1 4")
        },
        ("tramo -OF both", "seats -i seats.itr -OF both"),
    ),
    "table": Case(
        {"old.csv": table(72), "new.csv": table(75)},
        (
            "tramoseats adjust old.csv --save-models models.json --export-deck exported -o old.json",
            "tramoseats adjust new.csv --models models.json --refresh last-outliers --report new.html",
            "tramoseats adjust new.csv --models models.json --refresh fixed -o new.xlsx",
        ),
    ),
    "table_x11": Case(
        {"data.csv": quarters(32)}, ("tramoseats adjust data.csv --method x11 --stability --report x11.html",)
    ),
    "table_both": Case(
        {"data.csv": table(48), "prices.csv": regressors(), "settings.toml": SETTINGS},
        (
            "tramoseats adjust data.csv --method both --regressors prices.csv --settings settings.toml"
            " --save-models models.json --report both.html",
        ),
    ),
    "table_stability": Case(
        {"data.csv": quarters(40)}, ("tramoseats adjust data.csv --stability --set rsa=3 --report stability.html",)
    ),
}
