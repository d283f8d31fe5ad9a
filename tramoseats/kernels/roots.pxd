from libc.math cimport fabs, sqrt

from tramoseats.kernels.arrays cimport Index, Vector

cdef Index MOST_NEWTON_STEPS

cdef bint is_stable(Vector coefficients, Index first, Index degree, Vector work) noexcept
cdef void reflect_into(Vector coefficients, Index first, Index degree) except *
cdef double real_cubic_root(double a, double b, double c) noexcept
