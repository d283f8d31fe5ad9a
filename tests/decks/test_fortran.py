import numpy as np
import pytest

from tramoseats.decks.fortran import exponential, fixed, fixed_table, general, general_table, read_number


def test_a_value_that_rounds_up_to_100_keeps_its_decimals_as_in_the_original():
    printed = [general(value, 20, 9).strip() for value in (99.9999999, 99.99999999, 100.0, 100.00000001)]
    assert printed == ["99.9999999", "100.0000000", "100.000000", "100.000000"]


def test_the_styles_are_fortrans():
    assert general(0.0123456, 12, 4) == "  0.1235E-01"
    assert general(-1234.56, 12, 4) == "  -1235.    "
    assert exponential(12345.6, 12, 4, "D") == "  0.1235D+05"
    assert fixed(-0.0001, 7, 2) == "  -0.00"


def test_a_wide_value_never_touches_its_neighbour():
    assert (fixed(1.0, 7, 2) + fixed(-123456.0, 7, 2)).split() == ["1.00", "-123456.00"]


@pytest.mark.parametrize(("width", "digits"), [(14, 3), (16, 8), (20, 9), (23, 15)])
def test_a_table_is_formatted_as_its_cells_are(width, digits):
    rng = np.random.default_rng(digits)
    edges = np.outer(10.0 ** np.arange(-4, 18), [1, -1, 1 - 1e-4, 1 - 1e-9, 1 - 1e-10, 1 - 1e-16]).ravel()
    spread = rng.standard_normal(2000) * 10.0 ** rng.integers(-12, 18, 2000)
    table = np.concatenate((edges, spread, [0.0, -0.0, 1e-200, 1e200], np.arange(400) / 2000)).reshape(-1, 4)
    for whole, single in ((general_table, general), (fixed_table, fixed)):
        expected = "".join(">" + "".join(single(cell, width, digits) for cell in row) + "\n" for row in table.tolist())
        assert whole([*table.T], [width], digits, ">") == expected


def test_a_value_that_its_decimals_round_up_too_gains_no_digit():
    assert [general(100 * (1 - gap), 20, 9).strip() for gap in (5.5e-12, 4.5e-12)] == ["100.0000000", "100.000000"]
    assert [general(value, 12, 4).strip() for value in (99.9967, 99.99996)] == ["100.00", "100.0"]


def test_the_exponent_starts_where_a_value_no_longer_rounds_to_a_tenth():
    assert [general(value, 12, 4).strip() for value in (-0.099951, 0.099949)] == ["-0.1000", "0.9995E-01"]
    assert exponential(0.0, 12, 4) == "  0.0000E+00"


@pytest.mark.parametrize(
    ("word", "value"),
    [("1.5D2", 150), ("-.5q-1", -0.05), ("1.+2", 100), ("+7", 7), ("1e", None), ("nan", None), ("1_0", None)],
)
def test_fortrans_numbers_are_read(word, value):
    assert read_number(word) == value
