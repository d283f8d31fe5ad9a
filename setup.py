"""Compiles the kernels. Without a C compiler the build goes on, and their source runs as plain Python."""

import compileall
import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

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

# `make check-bounds` names a folder for a build in which a wrong index raises IndexError.
CHECKED_BUILD = os.environ.get("TRAMOSEATS_CHECKED_BUILD")
if CHECKED_BUILD:
    DIRECTIVES |= {"boundscheck": True, "initializedcheck": True}
    FLAGS = [flag.replace("-O3", "-O0") for flag in FLAGS]  # which compiles several times faster

extensions = cythonize(
    [
        Extension(f"tramoseats.kernels.{declarations.stem}", [str(source)], extra_compile_args=FLAGS)
        for declarations in sorted(KERNELS.glob("*.pxd"))
        if (source := declarations.with_suffix(".py")).exists() and declarations.stem != "arrays"
    ],
    compiler_directives=DIRECTIVES,
    build_dir=CHECKED_BUILD,
)
for extension in extensions:
    extension.optional = not CHECKED_BUILD


class BuildKernels(build_ext):
    def run(self):
        super().run()
        if self.editable_mode:  # pip leaves such an install without bytecode, which doubles the start-up time
            compileall.compile_dir("tramoseats", quiet=1)


setup(ext_modules=extensions, cmdclass={"build_ext": BuildKernels}, options={"build_ext": {"parallel": os.cpu_count()}})
