from pathlib import Path

import pytest

from tramoseats.base.errors import InputError
from tramoseats.system.files import locate, read_lines


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850"])
def test_the_usual_encodings_are_told_apart(encoding):
    Path("file").write_bytes("España\xa01\r\nProducción\n\x1aignored".encode(encoding))
    assert list(read_lines(Path("file"))) == ["España 1", "Producción", ""]


def test_another_encoding_can_be_named():
    Path("file").write_bytes("Экспорт".encode("cp1251"))
    assert list(read_lines(Path("file"), "cp1251")) == ["Экспорт"]
    with pytest.raises(InputError, match="no encoding"):
        list(read_lines(Path("file"), "cp1"))


def test_a_name_is_found_in_any_case_as_far_as_it_exists(examples):
    assert locate("EXAMPLES\\Example01").samefile("examples/example01")
    assert locate("EXAMPLES/New/File").parts[1:] == ("New", "File")
