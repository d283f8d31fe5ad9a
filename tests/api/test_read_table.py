"""`tramoseats.read_table`, and its series in `adjust` and `adjust_many`."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from support import employment

import tramoseats

VALUES = employment()[:40]


def write(form="{date},{value},{value}"):
    rows = [form.format(date=f"{1964 + at // 4}Q{at % 4 + 1}", value=value) for at, value in enumerate(VALUES, 2)]
    Path("data.csv").write_text("\n".join(["date,North,South", *rows, ""]))


def test_series_bring_their_names_and_dates():
    write()
    table = pickle.loads(pickle.dumps(tramoseats.read_table("data.csv")))
    assert repr(table) == "<Table of 2 quarterly series, 1964Q3 to 1974Q2>"
    direct = tramoseats.adjust(VALUES, start=(1964, 3), frequency=4, rsa=1)
    alone = tramoseats.adjust(table["South"], rsa=1)
    assert alone.summary() == direct.summary().replace("series", "South", 1)
    results = tramoseats.adjust_many(table, rsa=1)
    assert list(results) == ["North", "South"]
    np.testing.assert_array_equal(results["North"].adjusted, direct.adjusted)
    with pytest.raises(tramoseats.TramoSeatsError, match=r"start=\(1964, 3\)"):
        tramoseats.adjust(table["South"], start=(1964, 1))


def test_what_is_left_out_or_unreadable_is_not_silent():
    write()
    Path("data.csv").write_text(Path("data.csv").read_text() + "1974Q3,5,oops\nTotal,1,2\n")
    with pytest.warns(UserWarning) as caught:
        table = tramoseats.read_table(Path("data.csv"))
    left_out, unreadable = (str(warning.message) for warning in caught)
    assert left_out == "data.csv: left out: figures with no date in line 43 (Total)"
    assert "'South' cannot be read: data.csv, line 42" in unreadable
    assert table.left_out == ("figures with no date in line 43 (Total)",)
    with pytest.raises(tramoseats.TramoSeatsError, match="'oops' is not a number"):
        tramoseats.adjust(table["South"])
    assert "'oops'" in str(tramoseats.adjust_many(table, rsa=1)["South"])


def test_a_refusal_names_the_keyword_that_settles_it():
    write('{date},"1,234","1,235"')
    with pytest.raises(tramoseats.TramoSeatsError, match=r"decimal='\.' or decimal=','"):
        tramoseats.read_table("data.csv")
    with pytest.warns(UserWarning, match="not chosen with value_column="):
        table = tramoseats.read_table("data.csv", decimal=".", value_column=3, date_column="date", select="South")
    assert table["South"].values[0] == 1235


def test_a_mistyped_name_is_shown_the_right_ones():
    write()
    with pytest.raises(KeyError, match="'North', 'South'"):
        tramoseats.read_table("data.csv")["north"]


@pytest.mark.parametrize("keywords", [{"decimal": ";"}, {"frequency": 5}, {"date_column": ["a", "b", "c"]}])
def test_impossible_keywords(keywords):
    write()
    with pytest.raises(tramoseats.TramoSeatsError, match=next(iter(keywords))):
        tramoseats.read_table("data.csv", **keywords)
