from tramoseats.kernels.arrays cimport Index, Matrix, Vector

cdef double mean_of_period(Vector values, Index position, Index step) noexcept
cdef Index count_full_weights(Vector weights, Index position, Index step) noexcept
cdef double sum_of_neighbours(Vector values, Vector weights, Index position, Index step, Index wanted) noexcept
