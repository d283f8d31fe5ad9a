from libc.math cimport fabs, sqrt

from tramoseats.kernels.arrays cimport Index, Matrix, Vector
from tramoseats.kernels.filters cimport expand_into, filter_into, multiply_into
from tramoseats.kernels.likelihood cimport Predictor

cdef double LEAST_MA_SUM, LEAST_ENERGY, TIE_MARGIN

cdef double select(Vector values, Index rank) noexcept
cdef double median(Vector values) noexcept
cdef double total_of(Vector values) noexcept
cdef void repeat(Vector pulses, double rate, Index step, Vector out) noexcept

cdef class Scan:
    cdef readonly object innovations, products, energies
    cdef list patterns
    cdef Predictor predictor
    cdef Matrix white, product, energy
    cdef Vector differences, coefficients, ar, ma, impulse, pi_weights
    cdef Vector reversed_innovations, additive_products, shaped_products, squares
    cdef Index p, bp, q, bq, period, size, lost

    cdef void filter(self, Vector values, Vector out) noexcept
    cdef void fill(self, Index row, pattern) except *
