cimport cython
from libc.math cimport copysign, fabs, floor, log10

from tramoseats.kernels.arrays cimport Flag, Index, Text, Vector, decoded_from

cdef Vector POWERS
cdef Index WIDEST, MOST_DIGITS, EXPONENT_WIDTH, UNDECIDED
cdef double SMALLEST, LARGEST, LARGEST_SCALED, SCALING_ERROR, NEAR_POWER
cdef unsigned char BLANK, POINT, ZERO, PLUS, MINUS, EXPONENT, NEWLINE

@cython.locals(number=cython.ulonglong)
cdef Index _write_digits(Text text, Index end, double whole, Index decimals) noexcept
cdef double _rounded(double scaled) noexcept
cdef Index _write_fixed(Text text, Index end, double value, Index decimals) noexcept
cdef Index _write_general(Text text, Index end, double value, Index digits) noexcept
cdef Flag _write_field(Text text, Index end, double value, Index width, Index digits, Flag general) noexcept
