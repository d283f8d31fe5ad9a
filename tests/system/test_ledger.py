from pathlib import Path

from tramoseats.system.guard import Guard
from tramoseats.system.ledger import Ledger


def test_no_listed_name_leads_out_of_the_folder():
    Ledger(Path(), "Tramo").note_fixed(
        ["../a", "/a", "C:a", "..", "b/..", "b\\..\\a", "b/c/a", "", "b/a.t", "año 1.cmp"]
    )
    assert Ledger(Path(), "Tramo").fixed() == ["b/a.t", "año 1.cmp"]


def test_the_list_of_named_files_does_not_grow_with_each_run():
    for _ in range(3):
        Ledger(Path(), "Tramo").note_named(["a.out", "b.out"])
    assert Path(".tramo.named").read_text() == "a.out\nb.out\n"


def test_only_a_programs_own_fixed_names_are_removed():
    for name in ("fixed", "named", "others", "users"):
        Path(name).touch()
    ledger = Ledger(Path(), "Tramo")
    ledger.note_fixed(["fixed", "gone"])
    ledger.note_named(["named"])
    Ledger(Path(), "Seats").note_fixed(["others"])
    Guard([]).remove_fixed(ledger)
    assert {path.name for path in Path().glob("[!.]*") if path.is_file()} == {"named", "others", "users"}
    assert (ledger.fixed(), ledger.files()) == ([], [Path("named")])
