from tramoseats.kernels.arrays cimport Index, Matrix, Vector
from tramoseats.kernels.filters cimport add_differenced
from tramoseats.kernels.least_squares cimport t_ratios
from tramoseats.kernels.objective cimport Objective
from tramoseats.kernels.outlier_scan cimport Scan
from tramoseats.kernels.rissanen cimport HannanRissanen
from tramoseats.kernels.scratch cimport scratch_matrix, scratch_vector

cdef class Stepwise(Objective):
    cdef object orders
    cdef Vector differences
    cdef HannanRissanen regressions
    cdef bint corrects_variance

    cdef void copy_row(self, Index row, Matrix target, Index target_row) noexcept
    cpdef double variance(self)
