from tramoseats.legacy.fortran import general


def test_a_value_that_rounds_up_to_100_keeps_its_decimals_as_in_the_original():
    printed = [general(value, 20, 9).strip() for value in (99.9999999, 99.99999999, 100.0, 100.00000001)]
    assert printed == ["99.9999999", "100.0000000", "100.000000", "100.000000"]
