"""Compiles the kernels: all of them or, where the C compiler fails, none. Their source then runs as plain Python.

On Linux it also compiles the launchers, which then take the place of four of pyproject.toml's scripts.
"""

import compileall
import os
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path
from tempfile import TemporaryDirectory

from Cython.Build import cythonize
from setuptools import Distribution, Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

KERNELS = Path("tramoseats/kernels")
SHARED_MODULE = "tramoseats.kernels._shared"  # Cython's code for arrays, which each kernel would otherwise repeat
LAUNCHER = "tramoseats/system/resident/launcher.c"
LAUNCHED = ("tramo", "seats", "tramo_942", "seats_942")
CORES = min(os.cpu_count() or 1, 8)  # each takes about 200 MB

# `make check-bounds` asks for a build in which a wrong index raises IndexError.
CHECKED = "TRAMOSEATS_CHECKED_BUILD" in os.environ

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "cpow": True,
    "infer_types": True,
    # Nothing inspects or pickles a kernel, and the code for it takes time to compile.
    "binding": False,
    "auto_pickle": False,
}


def compiler_flags(compiler_type: str) -> list[str]:
    """Without fused multiply-adds, which would make the last digits depend on the processor."""
    if compiler_type == "msvc":
        return ["/fp:precise"]  # which does not fuse from Visual Studio 2022 on
    flags = ["-ffp-contract=off", "-g0"]
    if CHECKED:
        return [*flags, "-O0"]
    # Cython marks its helpers inline, which lengthens the compilation and gains nothing.
    return [*flags, "-O3", "-fno-wrapv", "-fno-math-errno", "-DCYTHON_INLINE=", "-Wno-unused-function"]


def kernel_extensions() -> list[Extension]:
    """The longest come first, so that the cores finish together."""
    sources = [path.with_suffix(".py") for path in KERNELS.glob("*.pxd") if path.stem != "arrays"]
    sources.sort(key=lambda source: source.stat().st_size, reverse=True)
    return [
        Extension(SHARED_MODULE, sources=[]),
        *(Extension(f"tramoseats.kernels.{source.stem}", [source.as_posix()]) for source in sources),
    ]


class BuildKernels(build_ext):
    def run(self) -> None:
        try:
            super().run()
        except (BaseError, CCompilerError) as error:
            if CHECKED:
                raise
            self.warn(f"the kernels will run uncompiled: {error}")
            self.discard_extensions()
        if self.editable_mode:  # pip leaves such an install without bytecode, which doubles the start-up time
            compileall.compile_dir("tramoseats", quiet=1)

    def build_extensions(self) -> None:
        self.parallel = CORES  # as an option of `setup`, an editable install would lose it
        self.try_compiler()
        self.translate_to_c()
        super().build_extensions()

    def try_compiler(self) -> None:
        """Fails at once where there is no compiler, or no headers of Python."""
        trial = Path(self.build_temp, "trial.c")
        trial.parent.mkdir(parents=True, exist_ok=True)
        trial.write_text("#include <Python.h>\n")
        self.compiler.compile([str(trial)], output_dir=self.build_temp)

    def translate_to_c(self) -> None:
        translated = cythonize(
            self.extensions,
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=SHARED_MODULE,
            build_dir=self.build_temp,
            nthreads=CORES,
        )
        c_sources = {extension.name: extension.sources for extension in translated}
        for extension in self.extensions:
            extension.sources = c_sources[extension.name]
            extension.extra_compile_args = compiler_flags(self.compiler.compiler_type)

    def discard_extensions(self) -> None:
        """A compiled kernel cannot call an uncompiled one, and one from an earlier build would hide today's source."""
        for extension in self.extensions:
            file = self.get_ext_filename(extension.name)
            Path(self.build_lib, file).unlink(missing_ok=True)
            if self.editable_mode:
                Path(file).unlink(missing_ok=True)
        self.extensions = []


def compile_launcher(command: str, version: str, folder: str) -> None:
    compiler = os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc"
    own_flags = [os.environ.get(name, "") for name in ("CFLAGS", "LDFLAGS")]
    definitions = [f'-DCOMMAND="{command}"', f'-DVERSION="{version}"']
    words = [*shlex.split(" ".join([compiler, *own_flags])), "-O1", "-s", *definitions, LAUNCHER]
    subprocess.run([*words, "-o", Path(folder, command)], check=True, capture_output=True)


def can_compile_launchers() -> bool:
    """It is tried beforehand, since a wheel's list of scripts is written before anything is built."""
    if sys.platform != "linux":
        return False
    try:
        with TemporaryDirectory() as folder:
            compile_launcher("trial", "", folder)
    except (OSError, subprocess.CalledProcessError):
        return False
    return True


class BuildLaunchers(Distribution().get_command_class("build_scripts")):
    def run(self) -> None:
        self.mkpath(self.build_dir)
        for command in LAUNCHED:
            compile_launcher(command, self.distribution.get_version(), self.build_dir)


class WithLaunchers(Distribution):
    def parse_config_files(self, *arguments, **keywords) -> None:
        super().parse_config_files(*arguments, **keywords)
        if can_compile_launchers():
            self.scripts = [LAUNCHER]
            scripts = self.entry_points["console_scripts"]
            self.entry_points["console_scripts"] = [each for each in scripts if each.split()[0] not in LAUNCHED]


if __name__ == "__main__":  # on Windows and macOS, Cython's worker processes import this file again
    setup(
        distclass=WithLaunchers,
        ext_modules=kernel_extensions(),
        cmdclass={"build_ext": BuildKernels, "build_scripts": BuildLaunchers},
    )
