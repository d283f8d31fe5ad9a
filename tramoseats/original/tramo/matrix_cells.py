"""How TRAMO's matrices show a number: mostly with as many decimals as its size leaves room for."""

from tramoseats.decks.fortran import fixed

ABSENT = "-"
T_WIDTH = 7
LISTED_T_RANGE = (-99.99, 999.99)  # what six characters hold


def filling(value: float, width: int) -> str:
    """With as many decimals as leave room for a blank and the point, or else with an exponent."""
    if abs(value) >= 10 ** (width - 3):
        return f" {value:.{max(width - 8, 0)}E}"
    before_point = f"{value:.0f}"
    if abs(value) < 1:
        before_point = "-0" if value < 0 else "0"
    return fixed(value, width, max(width - 2 - len(before_point), 0))


def three_digits(value: float, width: int) -> str:
    if 0 <= value < 1:
        return fixed(value, width, 3)
    return fixed(value, width, 2 if abs(value) < 10 else 1)


def four_digits(value: float, width: int) -> str:
    if value < 10:
        return fixed(value, width, 3)
    return fixed(value, width, 2 if value < 100 else 1)


def seven_digits(value: float) -> str:
    if 1 <= value < 1e6:
        return fixed(value, 10, 7 - len(f"{value:.0f}"))
    return filling(value, 10)


def bic(value: float) -> str:
    if value < 0:
        return fixed(value, 10, 5)
    if value < 1:
        return fixed(value, 9, 6) + " "
    return fixed(value, 9, 5 if value < 10 else 4) + " "


def _t(value: float) -> str:
    if abs(value) >= 1e5:
        return f"{value:{T_WIDTH}.0E}"
    if abs(value) >= 100:
        return f"{value:{T_WIDTH}.0f}"
    if value == 0:
        return fixed(value, T_WIDTH, 2)
    return three_digits(value, T_WIDTH)


def no_estimate(width: int) -> str:
    return f"{ABSENT:>{width}} ({ABSENT:>{T_WIDTH}})"


def arma_estimate(value: float, t: float) -> str:
    return f"{filling(value, 10):>11} ({_t(t)})"


def regression_estimate(value: float, t: float, width: int, negative_decimals: int = 5) -> str:
    if not 1e-4 < abs(value) < 10:
        return f"{filling(value, width)} ({_t(t)})"
    decimals = negative_decimals if value < 0 else 6
    return f"{fixed(value, width, decimals)} ({_t(t)})"


def listed_t(t: float) -> str:
    lowest, highest = LISTED_T_RANGE
    return f"{max(lowest, min(highest, t)):6.2f}"
