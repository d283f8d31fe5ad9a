"""Seeded random decks at the edges of what the programs accept. Each must give a result or a clear refusal.

`make check-bounds` runs thousands of them on kernels that check every index; RANDOM_DECKS sets their number.
"""

import os
import random
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from support import deck

from tramoseats.cli import programs

COUNT = int(os.environ.get("RANDOM_DECKS", 25))
MISSING = -99999.0
MODEL = {
    "p": [0, 1, 2, 3, 3, 12],
    "d": [0, 1, 2, 3],
    "q": [0, 1, 2, 3, 3, 12],
    "bp": [0, 1, 1, 2],
    "bd": [0, 0, 1, 2],
    "bq": [0, 1, 1, 2],
    "imean": [0, 1],
}
COMMON = {
    "lam": [-1, 0, 1],
    "rsa": [0, 1, 3, 4, 8],
    "inic": [2, 3, 4],
    "idif": [2, 3, 3, 5],
    "iatip": [1],
    "itrad": [-7, -6, -2, -1, 1, 7],
    "ieast": [-1, 1],
    "noadmiss": [-1, 1, 1],
}
RARE = {
    "aio": [0, 1, 3],
    "amicomp": [1],
    "bcmark": [1],
    "bias": [-1],
    "densout": [5],
    "hpcycle": [1, 2, 3],
    "icdet": [0],
    "idif": [1, 4],
    "ifal": [1],
    "ifilt": [4],
    "imvx": [1, 2, 3],
    "init": [1, 2],
    "int2": [-6, 10],
    "interp": [1, 2],
    "iqm": [1, 60],
    "istdv": [1],
    "m": [1, 200],
    "nback": [-30, -5, 5, 30],
    "npred": [1, 100],
    "npredback": [1, 40],
    "out": [-1, 1],
    "type": [1],
    "va": [2.0, 2.5],
}


def random_values(draw, frequency):
    shortest = 36 if frequency >= 12 else max(12, 4 * frequency)
    size = shortest + draw.choice([0, 0, 1, 3, 8, 20, 60])
    rng = np.random.default_rng(draw.getrandbits(32))
    noise = rng.standard_t(draw.choice([2, 30]), size)
    for _ in range(draw.choice([0, 1, 1, 2])):
        noise = noise.cumsum()
    pattern = np.resize(rng.standard_normal(frequency), size)
    values = 100 + draw.choice([0, 1, 1, 1, 1]) * noise + draw.choice([0, 3, 10]) * pattern
    values[rng.random(size) < draw.choice([0, 0, 0, 0.05, 0.3, 0.7])] = MISSING
    if draw.random() < 0.15:
        first = draw.choice([0, size // 2, size - size // 3])
        values[first : first + size // 3] = MISSING
    return values


def random_settings(draw):
    settings = {}
    for options, chance in ((MODEL, draw.choice([0, 0.3, 0.9])), (COMMON, 0.35), (RARE, 0.06)):
        settings |= {name: draw.choice(values) for name, values in options.items() if draw.random() < chance}
    return settings


def random_deck(draw, for_tramo):
    frequency = draw.choice([1, 2, 3, 4, 4, 6, 7, 12, 12, 12, 24, 52])
    values = random_values(draw, frequency)
    settings = random_settings(draw) | {"mq": frequency}
    regressors = ""
    if for_tramo:
        settings["seats"] = draw.choice([0, 1, 2, 2, 2])
    if for_tramo and draw.random() < 0.4:
        count = settings["ireg"] = draw.randint(1, min(len(values) - 2, 30))
        outliers = [f"{at} {draw.choice(['AO', 'LS', 'TC'])}" for at in draw.sample(range(2, len(values)), count)]
        regressors = f"\n$REG iuser=2 nser={count} $END\n" + "\n".join(outliers)
    namelist = " ".join(f"{name}={value}" for name, value in settings.items())
    return deck(values, f"$INPUT {namelist} $END{regressors}", header=f"1990 1 {frequency}")


def run_cleanly(program, *arguments):
    result = CliRunner().invoke(program, arguments, catch_exceptions=False)
    assert "internal error" not in result.output
    assert result.exit_code == 0 or result.output


@pytest.mark.parametrize("seed", range(COUNT))
def test_a_random_deck_gives_a_result_or_a_refusal(seed):
    draw = random.Random(seed)
    release = f"--release={draw.choice(['1997', '2001', '942'])}"
    for_tramo = draw.random() < 0.8
    text = random_deck(draw, for_tramo)
    print(release, text)  # shown if the test fails
    Path("deck").write_text(text)
    if not for_tramo:
        run_cleanly(programs.seats, release, "deck")
        return
    run_cleanly(programs.tramo, release, "deck")
    if Path("seats.itr").exists():
        run_cleanly(programs.seats, release, "seats.itr")
