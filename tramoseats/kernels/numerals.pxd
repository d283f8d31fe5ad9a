cimport cython
from libc.math cimport copysign, fabs

from tramoseats.kernels.arrays cimport Flag, Index, Indices, Text, Unsigned, Vector, Whole, decoded
from tramoseats.kernels.scratch cimport scratch_indices

cdef Vector POWERS, BOUNDS
cdef Index WIDEST, MOST_DIGITS, FARTHEST_POWER, LAST_ASCII, EXPONENT_WIDTH, UNDECIDED
cdef double SMALLEST, LARGEST, LARGEST_SCALED, SCALING_ERROR, NEAR_POWER
cdef unsigned char BLANK, POINT, ZERO, PLUS, MINUS, EXPONENT, NEWLINE

cdef Whole _rounded(double scaled) noexcept
cdef Index _power_above(double value, Index guess) noexcept

@cython.final
cdef class _Page:
    cdef Text text
    cdef Index power

    cdef Index digits(self, Index end, Whole whole, Index decimals) noexcept
    cdef Index fixed(self, Index end, double size, Index decimals) noexcept
    cdef Index general(self, Index end, double size, Index digits) noexcept
    cdef Flag field(self, Index end, double value, Index width, Index digits, Flag general) noexcept
    cdef Index label(self, Index end, str label) except -1
