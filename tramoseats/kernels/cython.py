"""Stands in for Cython's module of this name, so that uncompiled kernels run where Cython is not installed.

The compiler takes `from .cython import compiled` for its own constant, which is true, and drops the import.
So only uncompiled kernels come here.
"""

import multiprocessing
import sys
import warnings

from tramoseats.kernels import NOTICE

compiled = False

if multiprocessing.current_process().name == "MainProcess":  # and not once more for each worker
    print(NOTICE, file=sys.stderr)

# The kernels count on infinities and NaNs, which C gives in silence and numpy's scalars with a warning.
warnings.filterwarnings("ignore", category=RuntimeWarning, module=r"tramoseats\.kernels\.")
