"""The arrays of the GRAPH folder: a heading that depends on their kind, then a value a line."""

import math
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from tramoseats.base.errors import InputError
from tramoseats.decks.fortran import general, general_table
from tramoseats.parameters.regression_lists import MISSING
from tramoseats.spec.series import Array, Series
from tramoseats.system.files import read_lines

ORDINARY, FACTORS, ABOUT_ZERO = 0.0, 888.0, 999.0  # hints on how to draw a series
OVER_FREQUENCIES = (".t3", ".t4f")


class AfterSeries(NamedTuple):
    """The name of an array that is called after its series, as series/title.sa is."""

    folder: str
    extension: str  # without the dot
    in_cmp_file: bool = False  # with -OF, NAME.cmp takes its place (1997 manual, section 1.2.5)


GraphName: TypeAlias = str | AfterSeries  # a fixed name is written as "series/safin.t"


class Graph(NamedTuple):
    """A band has three runs: lower limits, upper limits and estimates."""

    name: GraphName
    caption: str
    values: Array
    kind: Literal["series", "logseries", "rate", "lags", "spectrum", "gain", "forecast", "band"] = "series"
    scale: float = ORDINARY  # a series' hint, or the top of a spectrum's axis


def graph_text(graph: Graph, title: str, series: Series) -> str:
    count, period, scale = len(graph.values), series.frequency, f"{graph.scale:11.4f}"
    after = [f"{period:3}"]
    match graph.kind:
        case "series":
            before = [f"{count:5}", "1", scale]
        case "logseries":
            before = [f"{count:5}", "  1", scale]
        case "rate":
            before = [f"{count:3}", "  1", scale]
        case "lags":
            before = [f"{count:3}", "  1", "  0"]
        case "spectrum":
            before, after = [f"{count:6.2f}", scale], [f"{period:4}", general(math.pi, 16, 8), "   0"]
        case "gain":
            before, after = [f"{count:4}", scale], [f"{period:3}", general(math.pi, 16, 8), "   0"]
        case "forecast":
            before = [f"{count:3}", f"{len(series):3}", "  0"]
        case "band":
            before, after = [f"{count // 3:3}", f"{len(series):3}", "  0"], [f"{count // 12:3}"]
    heading = "\n".join([*before, f"  {title:80}", f"  {graph.caption}", *after, ""])
    return heading + general_table([graph.values], [16], 8)


class StoredGraph(NamedTuple):
    caption: str
    runs: Array  # a row each, NaN where missing
    over_frequencies: bool  # from 0 to π
    top: float | None  # of the vertical axis


def read_graph(path: Path) -> StoredGraph:
    lines, spectral = list(read_lines(path)), path.suffix.lower() in OVER_FREQUENCIES
    try:
        runs = np.array([line for line in lines[6 + spectral :] if line.strip()], dtype=float)
        runs = runs.reshape(-1, int(float(lines[0])))
        caption = f"{lines[3 - spectral].strip()}: {lines[4 - spectral].strip()}"
        top = float(lines[1]) if spectral else 0.0
    except (ValueError, IndexError, OverflowError):
        raise InputError("is not a graph array; `tramoseats graph` lists those there are", str(path)) from None
    return StoredGraph(caption, np.where(runs == MISSING, np.nan, runs), spectral, top or None)
