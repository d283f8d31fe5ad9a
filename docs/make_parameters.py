"""Prints parameters.md from the parameter table: python docs/make_parameters.py > docs/parameters.md"""

import math

from tramoseats.parameters.settings import Settings
from tramoseats.parameters.table import IdleGroup, RegSettings

INTRODUCTION = """# Parameters

Every name is accepted under every release. Three defaults are those of 1997, 2001 and 942; `auto` follows from the
series or from other parameters. "(ours)" marks a name or syntax that no manual gives. This page is generated from the
parameter table by `docs/make_parameters.py`.
"""


def row(parameter):
    allowed, default = parameter.allowed, parameter.default
    if isinstance(allowed, set):
        values = ", ".join(map(str, sorted(allowed)))
    else:
        values = (
            "text"
            if parameter.kind is str
            else f"{allowed[0]:g} to {allowed[1]:g}"
            if math.isfinite(allowed[1])
            else "number"
        )
    defaults = " / ".join(
        "auto" if each is None else str(each) for each in (default if isinstance(default, tuple) else [default])
    )
    return f"| {parameter.name.upper()}{'(i)' * (parameter.kind is list)} | {values} | {defaults} | {parameter.help} |"


print(INTRODUCTION, end="")
for namelist in (*Settings.__bases__, RegSettings):
    group = namelist.parameters.values()
    print(f"\n## {namelist.heading}\n")
    if namelist is IdleGroup:
        print(
            "No manual explains these. A value other than the original's default draws a warning:",
            ", ".join(each.name.upper() for each in group) + ".",
        )
    else:
        print("| name | values | default | meaning |\n|---|---|---|---|", *map(row, group), sep="\n")
