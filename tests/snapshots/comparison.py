"""Text exactly, and numbers within what another processor's rounding can do to them."""

import re
from decimal import Decimal
from itertools import zip_longest

NUMBER = re.compile(r"-?(?:\d+\.\d*|\.\d+|\d+(?=[eE][-+]\d))(?:[EDe][-+]\d+)?")
RELATIVE_TOLERANCE = 1e-7
ROUNDING_NOISE = 1e-9  # below this, a value's sign, digits and style are the processor's
PSEUDO_INNOVATIONS = re.compile(r"series/pi\w+\.t$", re.IGNORECASE)
PSEUDO_INNOVATIONS_NOISE = 5e-9  # they move by over 1e-9 from one release of numpy to the next
LINES_SHOWN = 10


def value_and_last_digit(number):
    exact = Decimal(number.replace("D", "E"))
    return float(exact), 10.0 ** exact.as_tuple().exponent


def same_number(stored, written, fixed_width, noise):
    (old, old_digit), (new, new_digit) = value_and_last_digit(stored[0]), value_and_last_digit(written[0])
    if max(abs(old), abs(new)) < ROUNDING_NOISE:
        return True
    tolerance = max(RELATIVE_TOLERANCE * abs(old), noise)
    if not fixed_width:
        return abs(new - old) <= tolerance
    same_place = stored.end() == written.end() and old_digit == new_digit
    return same_place and abs(new - old) <= max(tolerance, 1.01 * old_digit)


def same_line(stored, written, fixed_width, noise=ROUNDING_NOISE):
    if stored == written:
        return True
    old_numbers, new_numbers = list(NUMBER.finditer(stored)), list(NUMBER.finditer(written))
    if [number[0] for number in old_numbers] == [number[0] for number in new_numbers]:
        return False
    # A number that differs may take a blank from its neighbours; `same_number` holds it to its column.
    old_text, new_text = ([piece.strip() for piece in NUMBER.split(line)] for line in (stored, written))
    return old_text == new_text and all(
        same_number(old, new, fixed_width, noise) for old, new in zip(old_numbers, new_numbers, strict=True)
    )


def differences(name, stored, written):
    """A message for each of the first lines that differ."""
    fixed_width = not name.endswith((".csv", ".json", ".xlsx", "exported"))
    noise = PSEUDO_INNOVATIONS_NOISE if PSEUDO_INNOVATIONS.search(name) else ROUNDING_NOISE
    pairs = zip_longest(stored.split("\n"), written.split("\n"), fillvalue="(past the end)")
    found = [
        f"{name}, line {number}\n  stored  |{old}|\n  written |{new}|"
        for number, (old, new) in enumerate(pairs, 1)
        if not same_line(old, new, fixed_width, noise)
    ]
    if len(found) > LINES_SHOWN:
        return [*found[:LINES_SHOWN], f"{name}: {len(found) - LINES_SHOWN} more lines differ"]
    return found
