from libc.math cimport fabs, log, sqrt

from tramoseats.kernels.arrays cimport Index, Matrix, Vector
from tramoseats.kernels.scratch cimport as_array, scratch_matrix, scratch_vector

cdef double UNDERFLOW, SETTLED_CHANGE, SETTLED_VARIANCE
cdef Index STEPS_PER_LOGARITHM

cdef bint autoregression_covariances(Vector ar, Index count, Vector out, Vector stepped) noexcept
cdef bint autocovariances_into(Vector ar, Vector ma, Index count, Vector out, Vector of_ar, Vector stepped) noexcept

cdef class Predictor:
    cdef Vector ar, ma, autocovariances, gain, change, padded_ar
    cdef Matrix gains
    cdef Index width, length
    cdef double log_determinant

    cdef void take(self, Vector ar, Vector ma, Index length) noexcept
    cdef bint start(self) noexcept
    cdef bint settled(self, double variance) noexcept
    cdef bint prepare(self, Index exact) noexcept
    cdef void continue_plainly(self, Index first) noexcept
    cdef void whiten(self, Matrix source, Index row, Matrix target, Index target_row) noexcept
    cdef void innovate(self, Matrix source, Index row, Matrix target, Index target_row) noexcept

cdef void check_polynomials(Vector ar, Vector ma) except *
cdef Predictor exact_predictor(Vector ar, Vector ma, Index length)
cdef bint fast_residuals_into(Predictor predictor, Vector ar, Vector ma, Matrix rows, Index source, Index target, Index length) except *
cdef void shock_response(Predictor predictor, Vector full_ar, Index date, Index count, Vector out) noexcept
