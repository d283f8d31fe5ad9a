"""The quick reading of the originals' options, against click's."""

import random
import subprocess
import sys

import pytest
from cli.folders import write_deck

from tramoseats.cli import programs
from tramoseats.cli.program_call import COMMANDS, Call, plain_call

WORDS = ["-s", "-i", "-o", "-g", "-OF", "-k", "a", "b", "c d", "", "-", "--", "-si", "-ia", "-O", "--debug", "--help"]


@pytest.mark.parametrize("command", COMMANDS)
def test_what_it_reads_it_reads_as_click_does(command, monkeypatch):
    monkeypatch.setattr(Call, "run", lambda call: by_click.append(call))
    rng = random.Random(command)
    read = 0
    for _ in range(400):
        monkeypatch.setenv("TRAMOSEATS_RELEASE", rng.choice(["", "", "2001", "wrong"]))
        arguments = rng.choices(WORDS, [4] * 9 + [1] * 8, k=rng.randrange(7))
        by_click = []
        if call := plain_call(command, arguments):
            getattr(programs, command)(arguments, standalone_mode=False)
            assert by_click == [call], arguments
            read += 1
    assert read > 100


def test_a_shell_that_asks_for_completions_runs_nothing(monkeypatch):
    monkeypatch.setenv("_TRAMO_COMPLETE", "bash_complete")
    assert plain_call("tramo", []) is None


def test_a_plain_run_loads_neither_click_nor_the_other_program():
    write_deck("serie")
    script = "import sys; from tramoseats.cli.start import run_here; print(run_here('tramo'), *sys.modules)"
    status, *loaded = subprocess.check_output([sys.executable, "-c", script, "-s", "-i", "serie"], text=True).split()
    assert status == "0"
    assert not {"click", "tramoseats.seats", "tramoseats.x11", "multiprocessing"} & set(loaded)
    assert not {"tramoseats.parameters.options", "tramoseats.spec.seats"} & set(loaded)
    assert "tramoseats.tramo.automatic.procedure" not in loaded, "a given model needs no search"
