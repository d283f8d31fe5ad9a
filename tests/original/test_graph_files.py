import math
from pathlib import Path

import numpy as np
import pytest

from tramoseats.base.errors import InputError
from tramoseats.original.graph_files import Graph, graph_text, read_graph
from tramoseats.spec.series import Date, Series

SERIES = Series(np.zeros(50), Date(2000, 1), 12)
VALUES = np.arange(1.0, 148)  # three runs of 49


@pytest.mark.parametrize(
    ("kind", "before", "after"),
    [
        ("series", [147, 1, 2.5], [12]),
        ("logseries", [147, 1, 2.5], [12]),
        ("rate", [147, 1, 2.5], [12]),
        ("lags", [147, 1, 0], [12]),
        ("spectrum", [147, 2.5], [12, math.pi, 0]),
        ("gain", [147, 2.5], [12, math.pi, 0]),
        ("forecast", [147, 50, 0], [12]),
        ("band", [49, 50, 0], [12]),
    ],
)
def test_the_heading_of_each_kind(kind, before, after):
    text = graph_text(Graph("name", "CAPTION", VALUES, kind, 2.5), "title", SERIES)
    first, rest = text.split(f"  {'title':80}\n  CAPTION\n")
    assert list(map(float, first.splitlines())) == before
    assert list(map(float, rest.splitlines())) == pytest.approx([*after, *VALUES])


@pytest.mark.parametrize(
    ("name", "kind", "rows", "top"),
    [("a.t", "series", 1, None), ("a.t5", "band", 3, None), ("a.t3", "spectrum", 1, 2.5)],
)
def test_an_array_is_read_back(name, kind, rows, top):
    Path(name).write_text(
        graph_text(Graph(name, "CAPTION", np.append(VALUES[:-1], -99999), kind, 2.5), "title", SERIES)
    )
    stored = read_graph(Path(name))
    assert (stored.caption, stored.over_frequencies, stored.top) == ("title: CAPTION", kind == "spectrum", top)
    np.testing.assert_array_equal(stored.runs, np.append(VALUES[:-1], np.nan).reshape(rows, -1))


def test_another_file_is_no_array(examples):
    with pytest.raises(InputError, match="is not a graph array"):
        read_graph(Path("examples/example01"))
