"""The inner loops. Each module with a `.pxd` file beside it is compiled by Cython, and also runs as plain Python.

Compiled, a negative index is not counted from the end, `//` and `%` round towards zero, and division by zero raises
nothing: the kernels rely on none of these. They take contiguous, writable arrays of doubles.

No index is checked either. So whatever Python can call first checks the sizes that it relies on, and raises ValueError,
which marks a bug in the caller. What the `.pxd` file declares `cdef` is out of Python's reach and trusts its caller.
"""

NOTICE = "tramoseats: the kernels run uncompiled, and slowly; install again with a C compiler"


def are_compiled() -> bool:
    """A build compiles all of them or none, so one tells for the rest."""
    from importlib.machinery import ExtensionFileLoader
    from importlib.util import find_spec

    kernel = find_spec("tramoseats.kernels.likelihood")
    return kernel is not None and isinstance(kernel.loader, ExtensionFileLoader)
