"""Stands in for Cython's module of this name, so that uncompiled kernels run where Cython is not installed.

The compiler takes `from .cython import compiled` for its own constant, which is true, and drops the import.
So only uncompiled kernels come here.
"""

import sys
import warnings

compiled = False

print("tramoseats: the kernels run uncompiled, and slowly; install again with a C compiler", file=sys.stderr)

# The kernels count on infinities and NaNs, which C gives in silence and numpy's scalars with a warning.
warnings.filterwarnings("ignore", category=RuntimeWarning, module=r"tramoseats\.kernels\.")
