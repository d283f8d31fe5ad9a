"""Each count and share by which a table is read, just on either side of its limit."""

import datetime
import random
from itertools import accumulate

import pytest
from table_support import MONTHLY, read, rows_of

from tramoseats.base.errors import InputError
from tramoseats.tabular import sheet
from tramoseats.tabular.evidence import date_evidence, holds_only_years, periods_per_year, sample_of
from tramoseats.tabular.notation import read_periods
from tramoseats.tabular.roles import Role
from tramoseats.tabular.sheet import sheet_of

ROWS = rows_of(MONTHLY[0])


def lines(form, rows=ROWS):
    return "".join(
        form.format(d=f"{year}-{month:02}", y=year, m=month, q=(month + 2) // 3, a=value) + "\n"
        for year, month, value in rows
    )


def evidence(cells):
    return date_evidence(sheet_of(enumerate([cell] for cell in cells)), 0)


def stepping(start, usual, count, odd):
    """Twenty steps, of which so many are the usual one."""
    return list(accumulate([usual] * count + [odd] * (20 - count), initial=start))


@pytest.mark.parametrize(("alike", "regular"), [(10, True), (9, False)])
def test_written_dates_are_regular_if_half_of_their_steps_are_alike(alike, regular):
    dates = [f"{month // 12}-{month % 12 + 1:02}-01" for month in stepping(2000 * 12, 1, alike, odd=5)]
    assert evidence(dates).regular == regular


@pytest.mark.parametrize(("alike", "regular"), [(12, True), (11, False)])
def test_bare_years_need_three_steps_in_five(alike, regular):
    assert evidence(["year", *map(str, stepping(1950, 1, alike, odd=2))]).regular == regular


@pytest.mark.parametrize(("alike", "found"), [(18, True), (17, False)])
def test_bare_years_in_no_order_need_nine_in_ten(alike, found):
    years = list(map(str, stepping(1950, 1, alike, odd=2)))
    random.Random(0).shuffle(years)
    assert (evidence(years) is not None) == found


@pytest.mark.parametrize("numbers", [7, 8, 20])
def test_eight_written_dates_outweigh_any_number_of_bare_ones(numbers):
    dates = [f"2020-{month:02}-01" for month in range(1, 9)]
    years = [str(1950 + year) for year in range(numbers)]
    assert evidence(dates + years).written
    assert evidence(dates[1:] + years).written == (numbers < 8)


@pytest.mark.parametrize(("notes", "found"), [(1, True), (2, False)])
def test_irregular_dates_without_a_heading_must_be_most_of_their_column(notes, found):
    assert (evidence(["2001-05-01", "2003-02-01", *["note"] * notes]) is not None) == found


def test_a_sample_reaches_the_end_of_a_long_column():
    sample = sample_of(range(10000))
    assert sample[:100] == list(range(100))
    assert len(sample) < 200
    assert sample[-1] > 9890


def test_years_and_periods_must_be_most_of_their_columns():
    assert holds_only_years(["2018", "2019", "2020-03-01"])
    assert not holds_only_years(["2019", "2020-03-01"])
    quarters = ["Q1", "Q2", "Q3", "Q4"]
    assert [periods_per_year([], quarters + ["note"] * notes, False) for notes in (3, 4)] == [4, 0]


@pytest.mark.parametrize(("cell", "month"), [("2020.258", 3), ("2020.242", 3), ("2020.259", None), ("2020.292", 3)])
def test_a_decimal_year_lies_within_a_tenth_of_a_months_start_or_middle(cell, month):
    period = read_periods([cell], day_first=True).get(cell)
    assert (period and period.month) == month


def test_rows_that_widen_between_batches_keep_their_places_up_to_the_limit(monkeypatch):
    monkeypatch.setattr(sheet, "ROWS_AT_ONCE", 2)
    monkeypatch.setattr(sheet, "MOST_CELLS", 15)
    rows = [["a"], ["b", "c"], ["d", "e", "f"], ["g"], ["h"]]
    assert sheet_of(enumerate(rows)).columns == [list("abdgh"), ["", "c", "e", "", ""], ["", "", "f", "", ""]]
    with pytest.raises(InputError, match="more than 15 cells"):
        sheet_of(enumerate([*rows, ["i"]]))


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("date,code,x", "{d},1,{a}", "{d},2,{a}"),
        ("date,x,flag", "{d},{a},p", "{d},{a},r"),
        ("geo,TIME_PERIOD,OBS_VALUE,UNIT", "N,{d},{a},EUR", "N,{d},{a},USD"),
    ],
)
@pytest.mark.parametrize(("repeated", "split"), [(6, True), (5, False)])
def test_a_code_a_flag_or_an_attribute_splits_series_if_it_tells_a_tenth_of_the_rows_apart(
    heading, first, second, repeated, split
):
    found = read(f"{heading}\n" + lines(first) + lines(second, ROWS[:repeated])).series.values()
    if split:
        assert [len(series) for series in found] == [48, repeated]
    else:
        assert all("is repeated" in str(error) for error in found)


@pytest.mark.parametrize(
    ("heading", "form", "role"),
    [
        ("x", "{y}", Role.TIME),
        ("x", "{y}{m:02}", Role.TIME),
        ("x", "{y}{q}", Role.TIME),
        ("month", "{m}", Role.TIME),
        ("quarter", "{q}", Role.TIME),
        ("x", "{m}", Role.VALUE),
    ],
)
def test_a_column_that_numbers_the_dates_is_no_series(heading, form, role):
    reading = read(f"date,a,{heading}\n" + lines(f"{{d}}-01,{{a}},{form}"))
    assert reading.roles.of_column[2] is role


@pytest.mark.parametrize(("changes", "remarked"), [(5, True), (6, False)])
def test_a_text_that_changes_less_often_than_every_eighth_row_may_name_series(changes, remarked):
    rows = [
        f"{year}-{month:02},{value},{'ABCDEFG'[min(at // 3, changes)]}x" for at, (year, month, value) in enumerate(ROWS)
    ]
    assert any("--name-column" in remark for remark in read("date,a,shop\n" + "\n".join(rows)).remarks) == remarked


@pytest.mark.parametrize(("followed", "count"), [(25, 2), (24, 1)])
def test_a_date_holds_for_the_row_below_if_most_dates_have_one(followed, count):
    text = "date,geo,value\n" + lines("{d},N,{a}\n,S,{a}", ROWS[:followed]) + lines("{d},N,{a}", ROWS[followed:])
    assert len(read(text).series) == count


@pytest.mark.parametrize(("between", "refused"), [("", True), ("Source: us,\n", False)])
def test_a_mistyped_date_at_either_end_is_one_only_next_to_the_data(between, refused):
    for text in (
        f"date,a\n{lines('{d},{a}')}{between}2020-133,7\n",
        f"date,a\n2015-133,7\n{between}{lines('{d},{a}')}",
    ):
        if refused:
            with pytest.raises(InputError, match="is not a date"):
                read(text)
        else:
            assert [len(series) for series in read(text).series.values()] == [48]


def test_dated_rows_without_figures_belong_to_the_data():
    text = "date,a\n2015-11,\n2015-12,\n" + lines("{d},{a}") + "2020-01,\n2020-02,\nSource: us\n"
    assert read(text).block.rows == range(1, 53)


def test_a_word_of_a_title_is_no_heading_in_a_spaced_table():
    assert list(read("Sales of our shops abroad\ndate a\n" + lines("{d} {a}")).series) == ["a"]


def test_columns_and_series_are_counted_in_messages():
    reading = read("date,a,b,c\n" + lines("{d},{a},{a},{a}"), select=("a",))
    assert reading.left_out == ["2 series that --select does not match"]
    across = "," + lines("{d}").replace("\n", ",") + "\n" + 2 * ("," + lines("{a}").replace("\n", ",") + "\n")
    assert list(read("Sales\n" + across).series) == ["series 2", "series 3"]


def test_a_second_spelling_of_the_same_quarters_is_no_rival():
    def remarks(lag):
        rows = [
            f"{2016 + at // 4}-Q{at % 4 + 1},{2016 + (at + lag) // 4}:{(at + lag) % 4 + 1},{at}.5" for at in range(16)
        ]
        return read("a,b,c\n" + "\n".join(rows)).remarks

    assert remarks(0) == []
    assert "also holds dates" in remarks(1)[0]


@pytest.mark.parametrize(("between", "headed"), [(2, True), (3, False)])
def test_a_label_with_a_date_up_to_three_columns_away_does_not_head_the_dates(between, headed):
    rows = [
        ["", "date"],
        ["", "note", *[""] * between, "2021-01-05"],
        *(["", f"2020-0{month}"] for month in range(1, 9)),
    ]
    assert date_evidence(sheet_of(enumerate(rows)), 1).headed == headed


@pytest.mark.parametrize("first", [1, 2, 3])
def test_the_step_of_quarters_that_are_dated_by_any_of_their_months(first):
    assert read("date,a\n" + lines("{d}-01,{a}", ROWS[first - 1 :: 3])).axis.step == 3


def test_a_year_point_twelve_is_december():
    periods = read_periods(["2019.12", "2020.12"], day_first=True)
    assert [period.month for period in periods.values()] == [11, 11]


def test_days_counted_from_1970_are_known_by_falling_on_first_days():
    dates = [datetime.date(2016, month, 1) for month in range(1, 13)]
    counts = [str((date - datetime.date(1970, 1, 1)).days) for date in dates]
    periods = read_periods(counts, day_first=True)
    assert [(periods[count].year, periods[count].month) for count in counts] == [(2016, month) for month in range(12)]


def test_four_figures_a_year_without_headings_are_quarters_on_request():
    (series,) = read("".join(f"{2000 + row},1.5,2.5,3.5,4.5\n" for row in range(9)), frequency=4).series.values()
    assert (series.frequency, series.values[:5].tolist()) == (4, [1.5, 2.5, 3.5, 4.5, 1.5])
