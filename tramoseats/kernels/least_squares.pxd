from libc.math cimport INFINITY, copysign, fabs, sqrt

from tramoseats.kernels.arrays cimport Index, Matrix, Vector
from tramoseats.kernels.scratch cimport as_array, scratch_copy, scratch_matrix, scratch_vector

cdef double COLLINEAR, NOISE, SINGULAR, DEPENDENT

cdef double row_product(Matrix left, Index i, Matrix right, Index j, Index first) noexcept
cdef void reflect(Matrix factored, Index j, double diagonal, Matrix target, Index row) noexcept
cdef double eliminate(Matrix rows, Index j) noexcept
cdef void back_substitute(Matrix factored, Vector diagonal, Vector out) noexcept
cdef bint solve_normal_equations(Matrix gram, Index size, Vector right) noexcept
cdef void invert(Matrix factored, Vector diagonal, Matrix inverse) noexcept
cpdef list t_ratios(estimates, unscaled_variances, double variance)
