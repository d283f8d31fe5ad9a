"""The same series, as sources in other countries and trades would write them."""

import datetime

import pytest
from table_support import MONTHLY, QUARTERLY, contents, read, rows_of

from tramoseats.base.errors import InputError

MONTHS, QUARTERS = rows_of(MONTHLY[0]), rows_of(QUARTERLY[0])
ROMAN = ("I", "II", "III", "IV")


def monthly(heading, row):
    return heading + "\n" + "".join(row.format(d=f"{y}-{m:02}", v=v, status=y - 2015) + "\n" for y, m, v in MONTHS)


def grid(rows):
    return "".join(f"{year}," + ",".join(str(v) for y, _, v in rows if y == year) + "\n" for year in range(2016, 2020))


def holds(reading, title, series):
    return contents(reading.series) == contents({title: series})


@pytest.mark.parametrize(
    ("heading", "row", "title"),
    [
        ("date,sales,sales status", "{d},{v},{status}", "sales"),
        ("date,base,precision,value", "{d},2015,1,{v}", "value"),
        ("date,sales,status", "{d},{v},final", "sales"),
        ("fecha,ventas,estado", "{d},{v},Definitivo", "ventas"),
        ("data,vendas,estado", "{d},{v},Bahia", "Bahia"),
        ("date,symbol,close", "{d},GE,{v}", "GE"),
        ("date,symbol,close", "{d},p,{v}", "close"),
        ("date,notes", "{d},{v}", "notes"),
        ("date;sales", "{d};SEK {v}", "sales"),
        ("date;sales", "{d};{v} 1)", "sales"),
        ("date;sales\n2015-10;k.A.\n2015-11;s/d\n2015-12;Not Available", "{d};{v}", "sales"),
        ("Name,Sales\nAdjustment,Not adjusted\nDate,", "{d},{v}", "Sales"),
    ],
)
def test_what_stands_around_a_lone_series(heading, row, title):
    assert holds(read(monthly(heading, row)), title, MONTHLY[0])


@pytest.mark.parametrize("date", ["{y}. {roman}. negyedév", "{q}. čtvrtletí {y}", "{y} Q{q} b", "{y} Q{q} v"])
def test_spellings_of_quarters(date):
    rows = "".join(f"{date.format(y=y, q=q, roman=ROMAN[q - 1])};{v}\n" for y, q, v in QUARTERS)
    assert holds(read(f"t;sales\n{rows}"), "sales", QUARTERLY[0])


@pytest.mark.parametrize(("periods", "whole"), [(("Q01", "Q02", "Q03", "Q04"), "Q05"), (ROMAN, "I-IV"), ("1234", "A")])
def test_a_period_that_stands_for_the_year(periods, whole):
    rows = [f"{y};{periods[q - 1]};{v}\n" for y, q, v in QUARTERS] + [f"{y};{whole};500\n" for y in (2018, 2019)]
    reading = read("year;period;sales\n" + "".join(rows))
    assert holds(reading, "sales", QUARTERLY[0])
    assert reading.left_out == ["the annual figures of sales"]


@pytest.mark.parametrize(("stub", "titles"), [("Adjustment", "AB"), ("Series ID", "XY"), ("Reference month", "XY")])
def test_below_a_row_of_names_only_codes_and_the_dates_heading_name_the_series(stub, titles):
    assert list(read(monthly(f"Name,A,B\nUnit,kg,kg\n{stub},X,Y", "{d},{v},{v}")).series) == list(titles)


@pytest.mark.parametrize(
    ("headings", "series"),
    [
        ("J,F,M,A,M,J,J,A,S,O,N,D", MONTHLY[0]),
        ("EN,FB,MZ,AB,MY,JN,JL,AG,SP,OC,NV,DC", MONTHLY[0]),
        ("gdp_q1,gdp_q2,gdp_q3,gdp_q4", QUARTERLY[0]),
    ],
)
def test_a_grid_headed_by_initials_or_with_a_stem(headings, series):
    assert holds(read(f"Year,{headings}\n{grid(rows_of(series))}"), "series", series)


def test_numbered_columns_are_annual_series_unless_the_user_says_otherwise():
    text = f"Year,area_1,area_2,area_3,area_4\n{grid(QUARTERS)}"
    assert list(read(text).series) == ["area_1", "area_2", "area_3", "area_4"]
    assert holds(read(text, frequency=4), "series", QUARTERLY[0])


@pytest.mark.parametrize("epoch", [(1899, 12, 30), (1960, 1, 1), (1970, 1, 1)])
@pytest.mark.parametrize("at_end", [False, True])
def test_counts_of_days_since_any_usual_epoch(epoch, at_end):
    def day(year, month):
        if at_end:
            return datetime.date(year + month // 12, month % 12 + 1, 1) - datetime.timedelta(1)
        return datetime.date(year, month, 1)

    rows = "".join(f"{(day(y, m) - datetime.date(*epoch)).days},{v}\n" for y, m, v in MONTHS)
    assert holds(read(f"date,sales\n{rows}"), "sales", MONTHLY[0])


def test_midnight_in_europe_written_in_universal_time():
    rows = "".join(f"{datetime.date(y, m, 1) - datetime.timedelta(1)}T23:00:00Z,{v}\n" for y, m, v in MONTHS)
    assert holds(read(f"date,sales\n{rows}"), "sales", MONTHLY[0])


def test_a_fifth_quarter_in_every_year_is_its_total():
    rows = [f"{y}{q},{v}\n" for y, q, v in QUARTERS] + [f"{y}5,500\n" for y in range(2016, 2020)]
    reading = read("period,sales\n" + "".join(sorted(rows)))
    assert holds(reading, "sales", QUARTERLY[0])
    assert reading.left_out == ["the annual figures of sales"]


def test_a_footnotes_number_beside_some_figures_is_no_series():
    reading = read(monthly("date;sales;", "{d};{v};").replace("118.3;", "118.3;1").replace("119.6;", "119.6;2"))
    assert holds(reading, "sales", MONTHLY[0])
    assert reading.left_out == ["column C: flags"]


@pytest.mark.parametrize("series", [MONTHLY[0], QUARTERLY[0]])
def test_a_grid_with_no_headings_needs_its_frequency(series):
    text = grid(rows_of(series))
    with pytest.raises(InputError, match=f"--frequency {series.frequency} if"):
        read(text)
    assert holds(read(text, frequency=series.frequency), "series", series)
    assert len(read(text, frequency=1).series) == series.frequency


def test_three_decimals_among_semicolons_are_read_with_a_warning_under_an_english_heading():
    reading = read(monthly("date;sales", "{d};{v:.3f}"))
    assert holds(reading, "sales", MONTHLY[0])
    assert "--decimal ," in reading.warnings[0]


@pytest.mark.parametrize("heading", ["Periodo;Total", "x;Total", "Trimestre\tTotal"])
def test_three_decimals_could_be_thousands_elsewhere(heading):
    with pytest.raises(InputError, match="--decimal"):
        read(monthly(heading, "{d}" + heading[-len("Total") - 1] + "{v:.3f}"))


def test_a_comma_in_dollars_marks_thousands():
    assert read(monthly("date,sales", '{d},"${v:.0f},500"')).series["sales"].values[0] == 110_500
    with pytest.raises(InputError, match="--decimal"):
        read(monthly("date,sales", '{d},"€{v:.0f},500"'))
