from libc.math cimport erfc, exp, fabs, lgamma, log, sqrt

cpdef double normal_two_sided(double value) noexcept
cpdef double chi_square_tail(double value, double freedom) noexcept
cdef double incomplete_beta(double x, double a, double b) noexcept
cpdef double f_tail(double value, double numerator, double denominator) noexcept
