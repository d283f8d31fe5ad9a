import numpy as np
import pytest

from tramoseats.kernels.numerals import numerals


def written(values, width, digits, general):
    lines = numerals(np.array(values, float), [width], digits, general, lambda *_: "").splitlines()
    return [line or None for line in lines]


@pytest.mark.parametrize("decimals", [1, 3, 8])
def test_fixed_numbers_are_pythons(rng, decimals):
    values = [0.0, *rng.standard_normal(300) * 10.0 ** rng.integers(-9, 4, 300)]
    assert written(values, 16, decimals, False) == [f"{value:16.{decimals}f}" for value in values]


def test_the_g_format_is_fortrans():
    cases = {
        0.0: "   0.000    ",
        0.12344: "  0.1234    ",
        -12.346: "  -12.35    ",
        1234.4: "   1234.    ",
        12346.0: "  0.1235E+05",
        -0.012346: " -0.1235E-01",
        2.5e-33: "  0.2500E-32",
    }
    assert written(list(cases), 12, 4, True) == list(cases.values())


def test_what_is_doubtful_is_left_to_the_caller():
    assert written([0.125, np.nan, np.inf, 1.1e13], 30, 2, False) == [None] * 4
    assert written([0.9e13], 30, 2, False) == ["9000000000000.00".rjust(30)]
    assert written([1.1e40, 0.9e-40, 9991.0], 12, 4, True) == [None] * 3
    assert None not in written([0.9e40, 1.1e-40, 9989.0], 12, 4, True)


def test_widths_repeat_and_a_number_needs_a_blank_before_it():
    text = numerals(np.full(3, -1.26), [5, 4], 1, False, lambda *arguments: str(arguments), per_line=2)
    assert text == " -1.3(-1.26, 4, 1)\n -1.3\n"


def test_each_line_has_its_start_also_before_what_is_left_to_the_caller():
    text = numerals(np.array([np.nan, 1, 2, np.nan, 3]), [4], 1, False, lambda *_: "?", 2, ["a", "", "third", "spare"])
    assert text == "a? 1.0\n 2.0?\nthird 3.0\n"


@pytest.mark.parametrize("digits", [12, 14, 15])
def test_many_digits_are_rounded_as_python_rounds_them(rng, digits):
    values = rng.uniform(0.1, 1, 20_000) * 10.0 ** rng.integers(-30, 30, 20_000)
    found = [
        (float(text), value) for text, value in zip(written(values, 30, digits, True), values, strict=True) if text
    ]
    assert len(found) > len(values) / 2
    assert all(number == float(f"{value:.{digits - 1}e}") for number, value in found)
