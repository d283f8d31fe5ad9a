"""What SEATS does with a series."""

from dataclasses import dataclass
from typing import Literal

from tramoseats.spec.model import ModelSpec


@dataclass(frozen=True)
class SeatsSpec:
    log: bool = False
    model: ModelSpec = ModelSpec()
    horizon: int = 24
    trend_root_limit: float = 0.5
    seasonal_tolerance: float = 2.0  # degrees
    bias: Literal["overall", "annual"] = "overall"
