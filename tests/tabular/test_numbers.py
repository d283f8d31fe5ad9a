"""Figures, gaps and the decimal mark."""

import math

import pytest

from tramoseats.base.errors import InputError
from tramoseats.tabular.numbers import DecimalMark, decimal_mark, is_number, number

PLAIN = ["1234.5", "+1234.5", "1,234.5", "1 234.5", "1\u202f234.5", "1'234.5", "1.2345e3", "1.2345E+003"]
DECORATED = [
    "$1,234.5",
    "R$ 1234.5",
    "1234.5 €",
    "1234.5%",
    "1234.5 p",
    "1234.5 bep",
    "1234.5E",
    "1234.5(P)",
    "1234.5*",
]


@pytest.mark.parametrize("text", [*PLAIN, *DECORATED, "1234.5²", "(r) 1234.5", "p 1234.5", "1234.5 [r]", "1234.5 p@C"])
def test_figures_with_either_mark(text):
    assert number(text, ".") == 1234.5
    assert number(text.translate(str.maketrans(".,", ",.")), ",") == 1234.5


@pytest.mark.parametrize("text", ["-0.5", "−0.5", "–0.5", "-.5", "-$0.5", "$-0.5", "-5e-1"])
def test_negative_figures(text):
    assert number(text, ".") == -0.5


@pytest.mark.parametrize(
    "cell", ["", "NA", "n.a.", "ND", "<NA>", "#N/A", "#DIV/0!", ":", ": c", "..", "…", "-", "_", "[x]", "x", -99999]
)
def test_gaps(cell):
    assert math.isnan(number(cell, "."))


@pytest.mark.parametrize(
    "text", ["1.2k", "3M", "5 bn", "(12)", "<0.5", "1,23.4", "12-", "1e999", "inf", "1O0", "0,123"]
)
def test_what_could_be_misread_is_refused(text):
    with pytest.raises(InputError, match="is not a number"):
        number(text, ".")


def test_a_code_is_a_flagged_figure_only_among_figures():
    assert not is_number("10A")
    assert number("10A", ".") == 10


@pytest.mark.parametrize(
    ("columns", "customary", "mark"),
    [
        ([["1,234", "12.5"]], ",", "."),
        ([["1.234"], ["12,5"]], ".", ","),
        ([["1.234.567", "1.234"]], None, ","),
        ([["0.123", "1.234"]], ",", "."),
        ([["12", "13"]], ",", "."),
        ([["1.234"], ["963"]], ".", "."),
    ],
)
def test_the_decimal_mark_is_the_one_that_reads_more(columns, customary, mark):
    assert decimal_mark(columns, customary) == DecimalMark(mark)


@pytest.mark.parametrize(("cells", "customary"), [(["1,234"], "."), (["1.234"], ","), (["963", "1.004"], ".")])
def test_a_mark_that_could_be_either_is_asked_about(cells, customary):
    with pytest.raises(InputError, match="--decimal"):
        decimal_mark([cells], customary)


def test_columns_that_disagree_settle_nothing_for_a_third():
    assert decimal_mark([["1,5", "2,5"], ["1.5"]], None).mark == ","
    with pytest.raises(InputError, match=r"27\.050"):
        decimal_mark([["1,5", "2,5"], ["1.5"], ["27.050"]], ".")


def test_a_point_is_decimal_where_nothing_speaks_against_it_but_the_user_is_told():
    found = decimal_mark([["27.050"]], None)
    assert found.mark == "."
    assert "--decimal ," in found.doubt
