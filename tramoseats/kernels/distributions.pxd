cimport cython
from libc.math cimport erfc, exp, fabs, lgamma, log, sqrt

cdef double FAR_TAIL, NEAR_ZERO, ROUNDING

cpdef double normal_two_sided(double value) noexcept
@cython.locals(terms=long)
cpdef double chi_square_tail(double value, double freedom) noexcept
@cython.locals(terms=long)
cdef double incomplete_beta(double x, double a, double b) noexcept
cpdef double f_tail(double value, double numerator, double denominator) noexcept
