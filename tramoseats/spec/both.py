"""The two programs in a row."""

from typing import NamedTuple

from tramoseats.spec.seats import SeatsSpec
from tramoseats.spec.tramo import TramoSpec


class Spec(NamedTuple):
    """Both programs. TRAMO's transformation and model replace those in `seats`."""

    tramo: TramoSpec = TramoSpec()
    seats: SeatsSpec = SeatsSpec()
    reestimate: bool = False  # SEATS takes only the orders
