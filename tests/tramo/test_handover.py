import numpy as np
import pytest

from tramoseats.diagnostics.seasonality import Evidence
from tramoseats.spec.model import ModelSpec
from tramoseats.spec.series import Date, Series
from tramoseats.spec.tramo import TramoSpec
from tramoseats.tramo.handover import hand_over
from tramoseats.tramo.preadjust import preadjust


@pytest.mark.parametrize(("swing", "evidence"), [(0, Evidence.NONE), (9, Evidence.STRONG)])
def test_a_trend_that_the_models_differences_remove_is_no_evidence_of_seasonality(swing, evidence):
    values = np.arange(120.0) ** 2 + np.random.default_rng(0).standard_normal(120) + np.resize([swing, 0, 0, 0], 120)
    result = preadjust(Series(values, Date(2000, 1), 4), TramoSpec(model=ModelSpec(mean=False)))
    assert hand_over(result).findings.seasonality == evidence
