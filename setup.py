"""Compiles the kernels. Without a C compiler the build goes on, and their source runs as plain Python."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

KERNELS = Path("tramoseats/kernels")
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "cpow": True,
    "infer_types": True,
}
# Fused multiply-adds would make the last digits depend on the processor.
FLAGS = [] if os.name == "nt" else ["-O3", "-g0", "-ffp-contract=off"]

extensions = cythonize(
    [
        Extension(f"tramoseats.kernels.{declarations.stem}", [str(source)], extra_compile_args=FLAGS)
        for declarations in sorted(KERNELS.glob("*.pxd"))
        if (source := declarations.with_suffix(".py")).exists() and declarations.stem != "arrays"
    ],
    compiler_directives=DIRECTIVES,
)
for extension in extensions:
    extension.optional = True

setup(ext_modules=extensions, options={"build_ext": {"parallel": os.cpu_count()}})
