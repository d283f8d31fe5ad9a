import numpy as np
import pytest

from tramoseats.original import blocks
from tramoseats.original.tally import Tally
from tramoseats.spec.series import Date, Series

QUARTERS = Series(np.zeros(3), Date(1999, 3), 4)


@pytest.mark.parametrize(
    ("program", "largest", "scale", "cell"),
    [
        ("Seats", 1463.0, "", "1463.000"),
        ("Seats", 9999.0, "", "9999.000"),
        ("Tramo", 9999.0, "", "9999.000"),
        ("Seats", -19599.0, "X  10.0D 2", "-195.990"),
        ("Tramo", 10000.0, "/  10.0D2", "100.000"),
        ("Tramo", 3.5e6, "/  10.0D4", "350.000"),
        ("Tramo", 0.1, "", "0.100"),
        ("Tramo", 0.099, "X  10.0D-1", "0.990"),
        ("Seats", 0.002, "X  10.0D-2", "0.200"),
        ("Seats", 0.0, "", "0.000"),
    ],
)
def test_a_year_table_is_scaled_by_its_largest_value(program, largest, scale, cell):
    above, _, below = blocks.year_table(program, QUARTERS, np.array([0, 0, largest])).partition("YEAR")
    assert (above.strip(), below.split()[-1]) == (scale, cell)


def test_a_year_table_starts_under_its_period():
    assert blocks.year_table("Tramo", QUARTERS, np.array([1.0, 2.0]), first=1).splitlines()[1:] == [
        " YEAR        1ST       2ND       3RD       4TH ",
        "",
        " 1999                                     1.000",
        " 2000       2.000",
    ]


def test_rows_are_dated_across_the_years():
    rows = blocks.dated_rows(QUARTERS, [np.arange(3.0)], 0).splitlines()
    assert [row.split()[0] for row in rows] == ["3-1999", "4-1999", "1-2000"]


def test_a_tally_is_numpys_mean_and_deviation():
    values, tally = [3.0, -1.0, 7.5, 2.0], Tally()
    for value in values:
        tally.add({"x": value, "large": True} if value > 5 else {"x": value})
    x = tally["x"]
    assert (x.mean, x.deviation, x.least, x.most) == pytest.approx((np.mean(values), np.std(values), -1, 7.5))
    assert tally.percent("large") == 25


@pytest.mark.parametrize("decimals", [3, 6])
def test_more_decimals_widen_the_columns_and_their_heads_alike(decimals):
    table = blocks.year_table("Seats", QUARTERS, np.array([-9999.0, -9999.0]), decimals=decimals)
    _, heads, _, row = table.splitlines()
    assert len(heads) == len(row)
    assert row.split()[1:] == [f"{-9999:.{decimals}f}"] * 2
