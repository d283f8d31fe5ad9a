from libc.math cimport INFINITY, cos, pi

from tramoseats.kernels.arrays cimport Flag, Index, Matrix, Readable, Vector
from tramoseats.kernels.filters cimport gain_of, product_of, symmetric_sum
from tramoseats.kernels.linear cimport solve_augmented
from tramoseats.kernels.scratch cimport as_array, scratch_matrix, scratch_vector

cdef double POLE, GOLDEN_SHARE
cdef Index GOLDEN_STEPS, GRID_STEPS_PER_TERM, EXTRA_GRID_STEPS

cdef double cosine_sum(Vector symmetric, double x) noexcept
cdef double spectral_ratio(Vector numerator, Vector denominator, double x) noexcept
cdef double golden_minimum(Vector numerator, Vector denominator, double low, double high) noexcept
cpdef double spectral_minimum(Vector numerator, Vector denominator) except? -1
cdef Vector cofactor(denominators, Index part)
cdef Vector partial_fractions(Vector target, denominators, terms)
