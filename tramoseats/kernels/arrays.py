"""The kernels' types, as Python sees them. `arrays.pxd` gives the same names their C meaning."""

import sys
from typing import TypeAlias

from tramoseats.spec.series import Array

Vector: TypeAlias = Array
Matrix: TypeAlias = Array
Text: TypeAlias = bytearray
Index: TypeAlias = int
Flag: TypeAlias = bool

# Only uncompiled kernels import this module.
print("tramoseats: the kernels run uncompiled, and slowly; install again with a C compiler", file=sys.stderr)
