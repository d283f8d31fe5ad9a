"""Known series, written with random features, come back unchanged or are refused; and refusals are rare."""

import random

import pytest
from random_tables import random_table
from table_support import contents, read

from tramoseats.base.errors import InputError

TABLES_PER_SEED = 30
MOST_REFUSALS = 2


def read_or_settled(written):
    """The series, and whether an option had to be given. A doubt counts as a refusal."""
    try:
        reading = read(written.path)
        if not any("--decimal" in remark for remark in reading.remarks):
            return reading.series, False
    except InputError as refusal:
        assert "--decimal" in refusal.cause or "--day-first" in refusal.cause
    return read(written.path, **written.options).series, True


@pytest.mark.parametrize("seed", range(3))
def test_the_same_series_come_back(seed):
    rng = random.Random(seed)
    refusals = 0
    for _ in range(TABLES_PER_SEED):
        written = random_table(rng)
        found, refused = read_or_settled(written)
        refusals += refused
        assert list(contents(found).values()) == list(contents(written.series).values())
        assert all(name in title for name, title in zip(written.series, found, strict=True))
    assert refusals <= MOST_REFUSALS
