import pickle

import numpy as np
import pytest

from tramoseats.base.errors import InputError
from tramoseats.parameters.job import Job, prepared, units_power
from tramoseats.parameters.releases import RELEASE_942, RELEASE_1997
from tramoseats.parameters.settings import Settings
from tramoseats.spec.series import Date, Series


def job(values=range(100), frequency=12, release=RELEASE_942, **given):
    return Job(1, "title", Series(np.array(values, dtype=float), Date(2000, 1), frequency), Settings(given, release))


def test_values_take_their_declared_type_and_survive_a_worker():
    given = {"p": 2.0, "va": np.int64(3), "th": np.array([1, 2]), "phi": 0.5, "tabtables": ["xo", "n"], "mq": None}
    settings = pickle.loads(pickle.dumps(Settings(given, RELEASE_942)))
    assert repr(settings.given) == "{'p': 2, 'va': 3.0, 'th': [1.0, 2.0], 'phi': [0.5], 'tabtables': 'xo,n'}"
    assert (settings.p, settings.with_values(p=None).p) == (2, 0)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"iatp": 1}, "IATP is not a parameter; did you mean IATIP"),
        ({"p": 1.5}, "P must be a whole number, not 1.5"),
        ({"p": 10**400}, "P must be a whole number"),
        ({"dva": -np.inf}, "DVA must be a number"),
        ({"th": ["a"]}, "TH must be a number, not 'a'"),
        ({"d": 4}, "D=4 is out of range; use a value from 0 to 3"),
        ({"xl": 0.49}, "XL=0.49 is out of range"),
        ({"inic": 1}, "INIC=1 is not possible; use one of -1, 0, 2, 3, 4"),
    ],
)
def test_a_value_is_checked(given, message):
    with pytest.raises(InputError, match=message):
        Settings(given, RELEASE_942)


@pytest.mark.parametrize(
    ("given", "remedy", "warning"),
    [
        ({"va": 3}, {"iatip": 1}, "VA has no effect without IATIP=1."),
        ({"idur": 9}, {"rsa": 4}, "IDUR has no effect without IEAST."),
        ({"smpday": 31}, {"itrad": 1}, "SMPDAY has no effect without ITRAD."),
        ({"ub1": 0.9}, {"idif": 3}, "UB1 has no effect without INIC or IDIF."),
        ({"brol": 0.9}, {"brol": 1}, "BROL has no effect without BCMARK=1."),
        ({"imean": 0, "initmu": 1}, {"imean": 1}, "INITMU has no effect without IMEAN=1."),
        ({"th": [0.2]}, {"jqr": [1]}, "TH has no effect without INIT=1, INIT=2 or JQR."),
        ({"init": 2, "th": [0.2, 0.1]}, {"q": 2}, "The entries of TH beyond its order, 1, have no effect."),
        ({"rsa": 3, "va": 3, "dva": 1}, {"va": None}, "DVA has no effect when VA is given."),
        ({"rsa": 3, "p": 2}, {"rsa": 1}, "P has no effect when the orders are identified."),
        ({"rsa": 3, "d": 2}, {"idif": 2}, "D has no effect when the differences are identified."),
        ({"itrad": 1, "inittd": [1, 2]}, {"itrad": 2}, "The entries of INITTD beyond the 1 of ITRAD have no effect."),
        ({"nback": 3, "seats": 1}, {"seats": 0}, "NBACK has no effect when SEATS follows."),
        ({"detseas": [0, 1]}, {"detseas": [0, 0]}, "DETSEAS has no effect."),
        (
            {"iatip": 1, "int1": 91, "int2": -10},
            {"int1": 90},
            "INT1 and INT2 leave no observation in which to search for outliers.",
        ),
    ],
    ids=str,
)
def test_a_parameter_is_never_ignored_in_silence(given, remedy, warning):
    assert job(**given).warnings() == [warning]
    assert job(**given | remedy).warnings() == []


def test_1997_says_where_its_defaults_may_surprise():
    (later,) = job(release=RELEASE_1997, firstobs=2).warnings()
    (frequency,) = job(release=RELEASE_1997, frequency=4).warnings()
    assert later.startswith("FIRSTOBS is from a later release")
    assert frequency.endswith("taken from the second card: 4.")
    assert not job(release=RELEASE_1997, frequency=4, mq=4).warnings()


@pytest.mark.parametrize(
    ("values", "power"),
    [
        ([1e4, 1e9], -1),
        ([9999, 1e9], 0),
        ([-2e7, np.nan], -2),
        ([9e6], -1),
        ([1e-3, 0], 1),
        ([1.1e-3], 0),
        ([9e-7], 2),
        ([1.1e-6], 1),
        ([0, 0], 0),
    ],
)
def test_units_bring_a_series_back_by_powers_of_a_thousand(values, power):
    assert units_power(np.array(values)) == power


def test_a_rescaled_series_says_so():
    scaled = prepared(job([2e7, 3e7], units=1))
    assert scaled.series.values == pytest.approx([20, 30])
    assert "multiplied by 1e-6" in scaled.warnings()[0]
    assert prepared(job([2e7, 3e7])).series.values.tolist() == [2e7, 3e7]
