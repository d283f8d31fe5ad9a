import csv
import datetime
import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from distributed import LocalCluster
from support import airline, deck, run, table

from tramoseats import TramoSeatsError, adjust, adjust_many
from tramoseats.regressors.national import holiday_shifts
from tramoseats.series import Date
from tramoseats.tabular.read import TableOptions, read_table

MONTHS = [datetime.date(1999 + index // 12, index % 12 + 1, 28) for index in range(144)]


def write_csv(count=144, values=None, title="sales"):
    values = airline() if values is None else values
    Path("data.csv").write_text(
        f"date,{title}\n"
        + "".join(f"{day:%Y-%m},{value}\n" for day, value in zip(MONTHS[:count], values, strict=False))
    )


def output(name="data.adjusted.csv"):
    return list(csv.DictReader(Path(name).read_text().splitlines()))


@pytest.mark.parametrize(
    "form", ["%Y-%m", "%YM%m", "%b-%y", "%d/%m/%Y", "%m/%d/%Y", "01/%m/%Y", "%Y-%m-%d 00:00:00", "%B %Y", "%Y%m"]
)
def test_dates_as_people_write_them(form):
    rows = [f"{day:{form}};{value:.1f};NA".replace(".", ",") for day, value in zip(MONTHS, airline(), strict=True)]
    Path("data.csv").write_text(
        "A title\n\ndate;sales;empty\n" + "\n".join(reversed(rows)) + "\nSource: us\n", "utf-16"
    )
    (series,) = read_table(Path("data.csv"), TableOptions()).values()
    assert (series.start, series.frequency, series.values.tolist()) == ((1999, 1), 12, airline().tolist())


def test_a_long_table_with_year_and_quarter_columns():
    rows = [
        f"{name},{2000 + i // 4},{i % 4 + 1},{':' if i == 5 else i}" for name in "ab" for i in range(name == "b", 12)
    ]
    Path("data.csv").write_text("name,year,quarter,value\n" + "\n".join(rows))
    found = read_table(Path("data.csv"), TableOptions())
    assert [(title, each.start, each.frequency) for title, each in found.items()] == [
        ("a", (2000, 1), 4),
        ("b", (2000, 2), 4),
    ]
    assert np.isnan(found["a"].values[5])


def test_a_repeated_date_is_named():
    write_csv()
    Path("data.csv").write_text(Path("data.csv").read_text().replace("1999-03", "1999-02"))
    assert "line 4: the date 1999-02 is repeated" in run("tramoseats adjust data.csv", 1).stderr


def test_text_stays_text():
    write_csv(title="=1+<b>")
    run("tramoseats adjust data.csv -o out.xlsx --report out.html")
    cell = openpyxl.load_workbook("out.xlsx")["summary"]["A2"]
    assert (cell.value, cell.data_type) == ("=1+<b>", "s")
    assert "=1+&lt;b&gt;" in Path("out.html").read_text()


@pytest.mark.parametrize("policy", ["fixed", "coefficients", "last-outliers", "outliers", "all"])
def test_next_months_run_revises_little(policy):
    write_csv(143)
    run("tramoseats adjust data.csv --save-models models.json")
    write_csv(144)
    run(f"tramoseats adjust data.csv --models models.json --refresh {policy} --save-models new.json")
    assert 0 < float(output("data.adjusted.summary.csv")[0]["revision_mean_abs"]) < 0.5
    old, new = (json.loads(Path(name).read_text())["models"]["sales"] for name in ("models.json", "new.json"))
    assert (old["arma"] == new["arma"]) == (policy == "fixed")


def test_an_exported_deck_repeats_the_run():
    write_csv()
    run("tramoseats adjust data.csv --export-deck serie")
    run("tramo_942")
    run("seats_942 seats.itr")
    assert table("output/table-s.out")[:144, 2] == pytest.approx(
        [float(row["adjusted"]) for row in output()[:144]], rel=1e-5
    )


def test_input_builds_a_deck_whose_arrays_graph_plots():
    write_csv()
    assert "did you mean LAM" in run("tramoseats input data.csv", answers="lamb=0\nlam=0\nend\n").output
    run("tramo")
    assert "xlin.t" in run("tramoseats graph").output
    run("tramoseats graph xlin.t xorig.out -o both.svg")
    assert "LINEARIZED SERIES" in Path("both.svg").read_text()


@pytest.mark.parametrize(("factor", "listed"), [(1.0, False), (1.5, True)])
def test_terror_lists_a_wrong_last_value(factor, listed):
    write_csv(values=np.append(airline()[:-1], 432 * factor))
    run("tramoseats terror data.csv")
    assert ("LIKELY" in Path("output/list.out").read_text()) == listed


def test_holidays_move_days_to_sunday_and_average_out():
    shifts = holiday_shifts("IT", Date(2030, 1), 12, 56 * 12)
    assert shifts.sum(axis=1) == pytest.approx(0, abs=1e-9)
    assert shifts.reshape(56, 12, 7).mean(axis=0) == pytest.approx(0, abs=1e-9)
    assert shifts[7, 3] == pytest.approx(-6 / 7)  # 15 August 2030 is a Thursday


def test_pandas_in_pandas_out():
    series = pd.Series(airline(), pd.period_range("1949-01", periods=144, freq="M"))
    result = adjust(series)
    assert (result.adjusted * result.seasonal).to_numpy() == pytest.approx(series.to_numpy())
    assert str(result.forecast.index[0]) == "1961-01"
    assert result.to_frame()["trend"].equals(result.trend)
    with ThreadPoolExecutor(2) as executor:
        many = adjust_many(pd.DataFrame({"good": series, "short": series[:9]}), executor=executor)
    assert many["good"].adjusted.equals(result.adjusted)
    assert isinstance(many["short"], TramoSeatsError)


def test_a_batch_runs_on_a_dask_cluster():
    Path("serie").write_text(deck(airline(), "$INPUT iter=2 rsa=3 $END") + deck(airline() + 1, ""))
    with LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        run(f"tramo_942 --scheduler {cluster.scheduler_address} -o remote")
    run("tramo_942 -o local")
    assert Path("remote/table-t.out").read_bytes() == Path("local/table-t.out").read_bytes()
