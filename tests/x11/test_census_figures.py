"""Against X-13ARIMA-SEATS 1.1 (build 62), on spans of the manual's and of simulated series.

`benchmarks/x13_x11.py --store` wrote the figures.
"""

import json
from pathlib import Path

import numpy as np
import pytest

from tramoseats.spec.series import Date, Series
from tramoseats.spec.x11 import SigmaLimits, X11Spec
from tramoseats.x11.decompose import decompose

CASES = [json.loads(line) for line in Path(__file__).with_name("census_figures.jsonl").read_text().splitlines()]


def test_components_and_quality_are_the_census_bureaus():
    for number, case in enumerate(CASES, 1):
        options, length = case["options"], len(case["values"])
        spec = X11Spec(**options | {"sigma_limits": SigmaLimits(*options.get("sigma_limits", ()))})
        series = Series(np.array(case["values"] + case["forecasts"]), Date(*case["start"]), case["frequency"])
        result = decompose(series, spec, len(case["forecasts"]))

        for name, expected in case["tables"].items():
            assert result.tables[name][[0, length // 2, length - 1]] == pytest.approx(expected, rel=1e-8), number
        assert result.quality.keys() == case["quality"].keys(), number
        for name, printed in case["quality"].items():
            half_a_digit = 0.0056 if name.startswith("q") else 0.00056
            assert result.quality[name] == pytest.approx(printed, abs=half_a_digit), (number, name)
