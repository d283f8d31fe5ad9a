"""Prints parameters.md from the parameter table: python docs/make_parameters.py > docs/parameters.md"""

import math

from tramoseats.parameters.settings import Settings
from tramoseats.parameters.table import IdleGroup, RegSettings

INTRODUCTION = """# Parameters

Every name is accepted under every release. Three defaults are those of 1997, 2001 and 942; `auto` follows from the
series or from other parameters. "(ours)" marks a name or syntax that no manual gives. [Decks](decks.md) has the layout
of the file. This page is generated from the parameter table by `docs/make_parameters.py`.

A value that others leave unused draws a warning: VA without IATIP, IDUR without IEAST, P under RSA=3, and the like."""


def values(parameter):
    if parameter.kind is str:
        return "text"
    if isinstance(parameter.allowed, set):
        return ", ".join(map(str, sorted(parameter.allowed)))
    lowest, highest = parameter.allowed
    return f"{lowest:g} to {highest:g}" if math.isfinite(highest) else "number"


def row(parameter):
    name = parameter.name.upper()
    if parameter.kind is list:
        name += "(i)"
    by_release = parameter.default if isinstance(parameter.default, tuple) else [parameter.default]
    defaults = " / ".join("auto" if each is None else str(each) for each in by_release)
    return f"| {name} | {values(parameter)} | {defaults} | {parameter.help} |"


print(INTRODUCTION)
for group in (*Settings.__bases__, RegSettings):
    print(f"\n## {group.heading}\n")
    if group is IdleGroup:
        names = ", ".join(group.parameters).upper()
        print(f"No manual explains these. A value other than the original's default draws a warning: {names}.")
    else:
        print("| name | values | default | meaning |\n|---|---|---|---|")
        print(*map(row, group.parameters.values()), sep="\n")
