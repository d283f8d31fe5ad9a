from libc.math cimport fabs

from tramoseats.kernels.arrays cimport Index, Matrix, Vector
from tramoseats.kernels.scratch cimport as_array, scratch_matrix, scratch_vector

cdef Vector solve_augmented(Matrix system)
cdef Index past_terms(Index past_degree, Vector past) noexcept
cdef Vector two_sided_split(Vector numerator, Index past_degree, Vector past, Vector future)
