"""The kernels' types, as Python sees them. `arrays.pxd` gives the same names their C meaning."""

from typing import TypeAlias

from tramoseats.series import Array

Vector: TypeAlias = Array
Matrix: TypeAlias = Array
Index: TypeAlias = int
