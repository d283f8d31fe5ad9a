from libc.math cimport fabs, sqrt

from tramoseats.kernels.arrays cimport Index, Matrix, Vector
from tramoseats.kernels.filters cimport filter_into

cdef double LEAST_ENERGY, TIE_MARGIN

cdef double select(Vector values, Index rank) noexcept
cdef double median(Vector values) noexcept
