from libc.math cimport fabs, log, sqrt

from tramoseats.kernels.arrays cimport Flag, Index, Matrix, Vector
from tramoseats.kernels.likelihood cimport UNDERFLOW, autocovariances_into, check_polynomials

cdef class SkippingFilter:
    cdef Vector ar, ma, differences, full_ar, shock, scales, innovations, scores, autocovariances, of_ar, stepped
    cdef Matrix covariance, covariances, gains, band
    cdef Index[::1] skipped
    cdef unsigned char[::1] observed
    cdef Index lost, size, width, count
    cdef bint has_band
    cdef double log_determinant

    cdef void expand(self) noexcept
    cdef bint start(self, bint exact) noexcept
    cdef void advance(self, Index t) noexcept
    cdef bint prepare(self, bint exact) noexcept
    cdef void innovate(self, Matrix source, Index row) noexcept
    cdef void whiten(self, Matrix source, Index row, Matrix target, Index target_row) noexcept
    cdef double carried_back(self, Vector values, Index t) noexcept
    cdef void score(self, Matrix source, Index row) noexcept
    cdef void fill_band(self) except *
    cdef void weigh(self, Index t, Vector inputs, Vector out) noexcept
    cdef void check_rows(self, Matrix rows) except *

cdef double NEW_DIRECTION
