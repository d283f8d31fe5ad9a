from libc.math cimport fabs, sqrt

from tramoseats.kernels.arrays cimport Index, Matrix, Vector
from tramoseats.kernels.filters cimport expand_into, filter_into, multiply_into
from tramoseats.kernels.likelihood cimport Predictor
from tramoseats.kernels.scratch cimport scratch_matrix, scratch_vector

cdef double LEAST_MA_SUM, LEAST_ENERGY, TIE_MARGIN

cdef double select(Vector values, Index rank) noexcept
cdef double median(Vector values) noexcept
cpdef double median_absolute_deviation(Vector values) except? -1
cdef double total_of(Vector values) noexcept
cdef void repeat(Vector pulses, double rate, Index step, Vector out) noexcept

cdef class Scan:
    cdef readonly Vector innovations
    cdef readonly Matrix products, energies
    cdef list patterns
    cdef Predictor predictor
    cdef Matrix noise, white
    cdef Vector differences, coefficients, ar, ma, impulse, pi_weights
    cdef Vector reversed_innovations, additive_products, shaped_products, squares
    cdef Index p, bp, q, bq, period, size, lost

    cpdef take(self, coefficients, Vector noise)
    cdef void filter(self, Vector values, Vector out) noexcept
    cdef void fill(self, Index row, pattern) except *

cpdef tuple strongest_outlier(Matrix products, Matrix energies, Matrix allowed, taken)
