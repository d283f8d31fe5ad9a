from libc.math cimport INFINITY, exp, fabs, log

from tramoseats.kernels.arrays cimport Flag, Index, Matrix, Vector
from tramoseats.kernels.filters cimport expand_into
from tramoseats.kernels.least_squares cimport back_substitute, eliminate, invert, reflect, row_product
from tramoseats.kernels.likelihood cimport Predictor
from tramoseats.kernels.scratch cimport as_array, scratch_matrix, scratch_vector
from tramoseats.kernels.skipping cimport SkippingFilter

cdef class Objective:
    cdef Matrix data, white, noise
    cdef Vector ar, ma, diagonal, beta, coefficients, wanted
    cdef Predictor predictor
    cdef SkippingFilter skipper
    cdef Index p, bp, q, bq, period, count, length, gaps, exact_values
    cdef bint determinant, gap_determinant
    cdef double factor, sum_of_squares

    cdef void take(self, Matrix data) except *
    cdef bint set_model(self, Vector coefficients) noexcept
    cdef void whiten(self, Matrix source, Index row, Matrix target, Index target_row) noexcept
    cdef double determinant_factor(self, Index gaps) noexcept
    cdef double evaluate(self, Vector coefficients) noexcept
    cdef void copy_residuals(self, Matrix out, Index row) noexcept
    cdef void hold_regression(self) noexcept
    cdef bint held_residuals(self, Vector coefficients, Matrix out, Index row) noexcept
    cdef void copy_coefficients(self, coefficients, Vector out) except *
    cpdef move_to(self, coefficients)
    cpdef list estimates(self)
    cpdef list unscaled_variances(self)
