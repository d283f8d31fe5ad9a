"""The kernels' types, as Python sees them. `arrays.pxd` gives the same names their C meaning."""

from typing import TypeAlias

from tramoseats.spec.series import Array

Vector: TypeAlias = Array
Matrix: TypeAlias = Array
Text: TypeAlias = bytearray
Index: TypeAlias = int
Flag: TypeAlias = bool


def decoded_from(text: Text, start: Index) -> str:
    return text[start:].decode("ascii")
