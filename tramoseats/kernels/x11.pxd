from libc.math cimport fabs, sqrt

from tramoseats.kernels.arrays cimport Flag, Index, Matrix, Vector
from tramoseats.kernels.scratch cimport scratch_vector

cdef double mean_of_period(Vector values, Index position, Index step) noexcept
cdef double change(double earlier, double later, bint relative) noexcept
cdef void continued_averages(Vector si, Index first, Index period, Vector out) noexcept
cdef double root_mean_square(Vector distances, Vector limits, Index first, Index stop) noexcept
cdef void five_year_deviations(Vector distances, Vector limits, Index lead, Index period, Vector out) noexcept
cdef Index count_full_weights(Vector weights, Index position, Index step) noexcept
cdef double sum_of_neighbours(Vector values, Vector weights, Index position, Index step, Index wanted) noexcept
