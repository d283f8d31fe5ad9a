cimport cython
from libc.math cimport copysign, fabs, floor, log10

from tramoseats.kernels.arrays cimport Index, Text, Vector

@cython.locals(number=cython.ulonglong)
cdef Index _write_digits(Text text, Index end, double whole, Index decimals) noexcept
cdef double _rounded(double scaled) noexcept
cdef Index _write_fixed(Text text, Index end, double value, Index decimals) noexcept
cdef Index _write_general(Text text, Index end, double value, Index digits) noexcept
cdef Vector POWERS
cdef str _decoded(Text text, Index start)
