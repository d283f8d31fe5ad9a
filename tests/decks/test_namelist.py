import f90nml
import pytest

from tramoseats.decks.namelist import parse_assignments


@pytest.mark.parametrize(
    "body",
    [
        "lam=0, P = 2 ,va=3.5,",
        "th=-.5,.25 phi=3*0.1 tol=1.E-4 epsiv=1d-3",
        "th(2)=0.5 th( 1 )=-1 jqr(3)=1 phi(2:3)=1,2",
        "th=,0.5,,1",
        """tabtables='xo,p' calendar="IT" failure='it''s' odate=word""",
    ],
)
def test_a_namelist_is_read_as_f90nml_reads_it(body):
    parser = f90nml.Parser()
    parser.global_start_index = 1
    assert parse_assignments(body) == dict(parser.reads(f"&list {body} /")["list"])


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("3 lam=0", "'3' is not part"),
        ("lam= p=1", "LAM has no value"),
        ("th(0)=1", "index of TH"),
        ("a='b", "not part"),
    ],
)
def test_nothing_is_passed_over(body, cause):
    with pytest.raises(ValueError, match=cause):
        parse_assignments(body)
