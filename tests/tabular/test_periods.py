"""What a cell says of a period, and what only its column can tell."""

import datetime

import pytest

from tramoseats.base.errors import InputError
from tramoseats.tabular.notation import day_comes_first, divide_the_year, read_periods, with_lengths
from tramoseats.tabular.periods import Period, is_date, period_in

MARCH = """2020-03|2020M03|2020m3|2020-M03|2020MM03|2020:03|2020.03|202003|2020/3|3/2020|Mar-20|20-Mar|Mar. 2020|2020Mar
|March 2020|mars 2020|März 2020|Mrz 2020|março de 2020|maart 2020|2020 maaliskuu|marzec 2020|2020 III|март 2020
|2020年3月|X2020.03|'2020:03|2020M03*|Mar 2020 (p)|2020M03 [2020M03]|2020-03 p|Mar 2020 1)|Mar 2020²|2020M03r"""
LAST_OF_MARCH = """2020-03-31|31/03/2020|31.03.20|31mar2020|31 March 2020|March 31, 2020|31st March 2020|20200331|43921
|2020-03-31 00:00:00|2020-03-31T23:59:59.5+01:00|31/03/2020 12:00 AM|31mar2020:00:00:00|31 Mar 20"""
THIRD_QUARTER = """2020Q3|2020-Q3|2020q3|2020 T3|2020K3|2020KW03|Q3 2020|3Q20|20Q3|Q3 20|3T 2020|2020 (Q3)|2020 Qtr3
|3rd quarter 2020|third quarter 2020|3. Quartal 2020|3º trimestre 2020|3e trimestre 2020|III kw. 2020|2020 3e kwartaal"""
NO_DATES = "2015=100|2020-14|2020Q5|2020-02-32|-2020|Table 2020|Marketing 2020|3020|12345678|2020-W05|9999|80000|v100"


def spellings(text):
    return [each.strip() for each in text.split("|")]


def settled(*cells, frequency=None, headed=None):
    periods = with_lengths(read_periods(cells, day_first=True), frequency, headed)
    return [(periods[cell].year, periods[cell].month + 1, periods[cell].length) for cell in cells]


@pytest.mark.parametrize("text", spellings(MARCH))
def test_months(text):
    assert settled(text) == [(2020, 3, 1)]


@pytest.mark.parametrize("cell", [*spellings(LAST_OF_MARCH), datetime.datetime(2020, 3, 31, 23), 43921, 20200331.0])
def test_days(cell):
    assert period_in(cell) == Period(year=2020, month=2, length=1, day=31)


@pytest.mark.parametrize("text", spellings(THIRD_QUARTER))
def test_quarters(text):
    assert settled(text) == [(2020, 7, 3)]


@pytest.mark.parametrize("cell", ["2020", 2020, 2020.0, "2020M13", "2020JJ00", "2020*", "Year 2020", "202013"])
def test_years(cell):
    assert settled(cell) == [(2020, 1, 12)]


def test_other_spans():
    assert settled("2020H2", "2020-S1", "Jul-Sep 2020", "Nov-Jan 2020", "Sep Qtr 2020") == [
        (2020, 7, 6),
        (2020, 1, 6),
        (2020, 9, 3),
        (2020, 1, 3),
        (2020, 9, 3),
    ]


@pytest.mark.parametrize("text", spellings(NO_DATES))
def test_what_is_no_date(text):
    assert not is_date(text)


def test_a_year_of_two_digits_lies_at_most_ten_years_ahead():
    latest = datetime.date.today().year + 10
    assert period_in(f"Jan-{latest % 100}").year == latest
    assert period_in(f"Jan-{latest % 100 + 1}").year == latest - 99


@pytest.mark.parametrize(
    ("cells", "months"),
    [
        (["2020", "2020.083", "2020.167", "2020.917"], [1, 2, 3, 12]),
        (["2020.0", "2020.08", "2020.17", "2020.25", "2020.33"], [1, 2, 3, 4, 5]),
        (["2020,25", "2020,5", "2020,75"], [4, 7, 10]),
        (["2020.3", "2020.6", "2020.9", "2020.12"], [3, 6, 9, 12]),
        ([2020, 2020.5], [1, 7]),
        (["2020.042", "2020.125", "2020.958"], [1, 2, 12]),
        ([2020.09, 2020.1, 2020.11], [9, 10, 11]),
        (["2020.1", "2020.9", "2020.10"], [1, 9, 10]),
        (["2020.3", "2020.4", "2021.1", "2021.2"], [7, 10, 1, 4]),
        (["20203", "20204", "20211", "20212"], [7, 10, 1, 4]),
        (["20208", "20209", "202010"], [8, 9, 10]),
        (["202003", "202004", "202101", "202102"], [7, 10, 1, 4]),
        (["2020:1", "2020:2", "2021:1"], [1, 7, 1]),
        (["2020:1", "2020:2", "2020:3", "2020:4"], [1, 2, 3, 4]),
        (["2020:1", "2020:4", "2021:1"], [1, 4, 1]),
        (["2020:1", "2020:2", "2020:3", "2020:4", "2021:5"], [1, 2, 3, 4, 5]),
    ],
)
def test_the_column_settles_a_notation(cells, months):
    assert [month for _, month, _ in settled(*cells)] == months


def test_five_digits_a_month_apart_are_counts_of_days():
    assert settled("20211", "20241") == [(1955, 5, 1), (1955, 6, 1)]


def test_a_decimal_year_between_months_is_none():
    assert "2020.27" not in read_periods(["2020.25", "2020.27", "2020.75"], day_first=True)


def test_months_that_stop_at_four_are_asked_about():
    cells = ["2020-01", "2020-02", "2020-03", "2020-04", "2021-01"]
    with pytest.raises(InputError, match="--frequency 4 or --frequency 12"):
        settled(*cells)
    assert settled(*cells, frequency=4)[3] == (2020, 10, 3)
    assert settled(*cells, frequency=12)[3] == (2020, 4, 1)


def test_a_heading_gives_bare_periods_their_length():
    assert settled("1", "2", headed=3) == [(None, 1, 3), (None, 4, 3)]
    assert settled("1", "2", "3", "4", headed=1)[3] == (None, 4, 1)
    assert settled("3", "6", "9", "12", headed=3)[3] == (None, 12, 1)
    with pytest.raises(InputError, match="no quarter 5"):
        settled("1", "2", "3", "4", "5", headed=3)


@pytest.mark.parametrize(
    ("cells", "day_first"),
    [
        (["13/01/2020", "12/02/2020"], True),
        (["01/13/2020", "02/12/2020"], False),
        (["01/01/2020", "01/02/2020"], True),
        (["01/01/2020", "02/01/2020"], False),
        (["02/01/2020", "03/02/2020"], None),
        (["01/04/2020", "01/04/2021"], None),
        (["2020-01-02", "2020-02-03"], True),
    ],
)
def test_the_order_of_day_and_month(cells, day_first):
    assert day_comes_first(cells) is day_first


@pytest.mark.parametrize(
    ("cells", "divide"),
    [("Q1 Q2 Q3 Q4", True), ("H1 H2", True), ("Jan Feb Mar Apr", True), ("Jan Feb Mar", False), ("M1 M2 M3 M4", False)],
)
def test_parts_of_a_year_or_names(cells, divide):
    assert divide_the_year(read_periods(cells.split(), day_first=True)) is divide


@pytest.mark.parametrize(("text", "month"), [("tammikuu 2020", 0), ("wrzesień 2020", 8), ("prosinec 2020", 11)])
def test_months_in_the_rarer_languages(text, month):
    assert period_in(text)[:2] == (2020, month)
