"""The inner loops. Each module with a `.pxd` file beside it is compiled by Cython, and also runs as plain Python.

Compiled, a negative index is not counted from the end, `//` and `%` round towards zero, and division by zero raises
nothing: the kernels rely on none of these. They take contiguous, writable arrays of doubles.
"""
