import os
from pathlib import Path

import pytest
from support import airline, deck, run

from tramoseats.system.writing import PendingFile


@pytest.mark.parametrize("command", ["tramo", "tramoseats adjust serie"])
def test_ctrl_c_just_as_a_file_is_created_leaves_no_part_of_it(monkeypatch, command):
    create = PendingFile._open_partial

    def interrupted(pending, partial):
        os.close(create(pending, partial))
        raise KeyboardInterrupt

    Path("serie").write_text(deck(airline()[:48], "$INPUT q=1 $"))
    monkeypatch.setattr(PendingFile, "_open_partial", interrupted)
    run(command, status=130)
    assert not list(Path().rglob("*.part"))
