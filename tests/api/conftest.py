import pandas as pd
import pytest
from support import airline


@pytest.fixture
def passengers():
    return pd.Series(airline(), pd.period_range("1949-01", periods=144, freq="M"), name="passengers")
