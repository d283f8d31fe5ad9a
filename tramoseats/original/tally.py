"""Running statistics over the series of a batch, and the ruled tables that show them."""

import math
from collections import defaultdict
from collections.abc import Mapping


class Statistic:
    def __init__(self) -> None:
        self.count = 0
        self.total = 0.0
        self.least = math.inf
        self.most = -math.inf
        self._squares = 0.0

    def add(self, value: float) -> None:
        self.count += 1
        self.total += value
        self.least = min(self.least, value)
        self.most = max(self.most, value)
        self._squares += value * value

    @property
    def mean(self) -> float:
        return self.total / max(self.count, 1)

    @property
    def deviation(self) -> float:
        """With the count as divisor."""
        return math.sqrt(max(self._squares / max(self.count, 1) - self.mean**2, 0.0))


class Tally(defaultdict[str, Statistic]):
    """A yes or no counts as 1 or 0. A name that a series leaves out counts as no."""

    def __init__(self) -> None:
        super().__init__(Statistic)
        self.series = 0

    def add(self, facts: Mapping[str, float]) -> None:
        self.series += 1
        for name, value in facts.items():
            self[name].add(float(value))

    def percent(self, *names: str) -> float:
        return 100 * sum(self[name].total for name in names) / max(self.series, 1)


def ruled(heads: str, rows: list[str], width: int) -> str:
    rule = "  " + "-" * (width - 2) + "\n"
    return f"{heads}\n{rule}" + "".join(f"{row}\n{rule}" for row in rows)
