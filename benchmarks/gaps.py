#!/usr/bin/env python3
"""Time `tramoseats.adjust` with RSA=3 on simulated airline series, with gaps at random dates and without.

Each figure is the processor time with gaps over that without, summed over the series (best of three runs of each):
  months700   700 months, 30% missing
  outliers    the same with ten outliers
  months2000  2,000 months, 40% missing
It exits 1 if a figure reaches 20.
"""

import argparse
import sys
import time

import numpy as np
from scipy.signal import lfilter

import tramoseats
from tramoseats.arima.model import Arima

AIRLINE = Arima.of(12, 1, 1, theta=(-0.4,), btheta=(-0.6,))
CASES = {"months700": (700, 0.3, 0), "outliers": (700, 0.3, 10), "months2000": (2000, 0.4, 0)}
OUTLIER_SIZE = 8  # in standard deviations of the innovations
RUNS = 3
CEILING = 20


def seconds(values: np.ndarray) -> float:
    times = []
    for _ in range(RUNS):
        start = time.process_time()
        tramoseats.adjust(values, (1850, 1), 12, rsa=3)
        times.append(time.process_time() - start)
    return min(times)


def complete_and_gapped(seed: int, size: int, share: float, outliers: int) -> tuple[np.ndarray, np.ndarray]:
    rng = np.random.default_rng(seed)
    logs = lfilter(AIRLINE.ma, AIRLINE.full_ar, rng.standard_normal(size))
    logs[rng.choice(size, outliers, replace=False)] += OUTLIER_SIZE
    complete = np.exp(5 + 0.005 * logs)
    gapped = complete.copy()
    gapped[rng.choice(size, round(share * size), replace=False)] = np.nan
    return complete, gapped


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--series", type=int, default=10, help="of each case")
    count = parser.parse_args().series
    worst = 0.0
    for name, case in CASES.items():
        times = np.array([list(map(seconds, complete_and_gapped(seed, *case))) for seed in range(count)])
        without, with_gaps = times.T
        ratio = with_gaps.sum() / without.sum()
        worst = max(worst, ratio)
        print(
            f"{name:11}{ratio:5.1f}   {1000 * with_gaps.mean():.0f} ms over {1000 * without.mean():.1f} ms a series;"
            f" the worst series {(with_gaps / without).max():.1f}"
        )
    if worst >= CEILING:
        sys.exit(f"gaps cost {worst:.1f} times the complete series, and the ceiling is {CEILING}")


if __name__ == "__main__":
    main()
