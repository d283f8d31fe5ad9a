from libc.math cimport fabs, log, sqrt

from tramoseats.kernels.arrays cimport Index, Matrix, Vector

cdef bint autocovariances_into(Vector ar, Vector ma, Index count, Matrix work) noexcept

cdef class Predictor:
    cdef Vector ar, ma
    cdef Matrix gains, work
    cdef Index width, length
    cdef double log_determinant

    cdef void take(self, Vector ar, Vector ma, Index length) noexcept
    cdef bint prepare(self, Index exact) noexcept
    cdef void whiten(self, Matrix source, Index row, Matrix target, Index target_row) noexcept
    cdef void innovate(self, Matrix source, Index row, Matrix target, Index target_row, Index stop) noexcept

cdef Predictor exact_predictor(Vector ar, Vector ma, Index length)
cdef bint fast_residuals_into(Predictor predictor, Vector ar, Vector ma, Matrix rows, Index source, Index target, Index length) except *
