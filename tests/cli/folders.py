"""Small inputs, and views of the working folder, for the tests of what a run may touch."""

from pathlib import Path

from support import airline, deck

SHORT = airline()[:48]
PLAIN = "$INPUT lam=0 imean=0 seats=2 $"


def write_deck(name, namelist=PLAIN, values=SHORT, title=None):
    Path(name).write_text(deck(values, namelist, title or Path(name).name))


def write_batch(name, titles, namelist="seats=2"):
    first, *rest = titles
    text = deck(SHORT, f"$INPUT iter=2 lam=0 imean=0 {namelist} $", first)
    Path(name).write_text(text + "".join(deck(SHORT + shift, "", title) for shift, title in enumerate(rest, 1)))


def write_table(name, title="sales", values=SHORT):
    rows = "".join(f"{1949 + month // 12}-{month % 12 + 1:02},{value}\n" for month, value in enumerate(values))
    Path(name).write_text(f"date,{title}\n{rows}")


def contents(folder="."):
    """Every file and folder under it, hidden ones too."""
    return {path: path.is_file() and path.read_bytes() for path in Path(folder).rglob("*")}


def names(folder):
    return {path.relative_to(folder).as_posix() for path in Path(folder).rglob("[!.]*") if path.is_file()}
