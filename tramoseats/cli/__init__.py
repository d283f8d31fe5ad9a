"""The commands: options in, exit status out."""

import os

# The matrices are small, so BLAS threads only cost start-up time and fight with the workers. numpy reads this on import.
for _variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
    os.environ.setdefault(_variable, "1")
