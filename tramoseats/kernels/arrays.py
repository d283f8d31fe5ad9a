"""The kernels' types, as Python sees them. `arrays.pxd` gives the same names their C meaning."""

from typing import TypeAlias

from tramoseats.spec.series import Array, Positions

Vector: TypeAlias = Array
Matrix: TypeAlias = Array
Readable: TypeAlias = Array
Indices: TypeAlias = Positions
Text: TypeAlias = bytearray
Index: TypeAlias = int
Whole: TypeAlias = int
Unsigned: TypeAlias = int
Flag: TypeAlias = bool


def decoded(text: Text, start: Index, end: Index) -> str:
    return text[start:end].decode("ascii")


def reshaped(cells: Matrix, rows: Index, columns: Index) -> Matrix:
    """The start of a column, which must be long enough."""
    return cells[: rows * columns].reshape(rows, columns)
