cimport cython

from tramoseats.kernels.arrays cimport Index, Indices, Matrix, Vector, reshaped

cdef Index BLOCK_SIZE, LARGEST_CUT

@cython.final
cdef class Supply:
    cdef Vector numbers
    cdef Matrix column
    cdef Indices indices
    cdef Index used, used_indices

    cdef void renew(self) except *
    cdef Index take(self, Index size) except -1

cdef Supply SUPPLY

cdef Matrix scratch_matrix(Index rows, Index columns)
cdef Vector scratch_vector(Index size)
cdef Indices scratch_indices(Index size)
cdef as_array(Vector values)
cdef Matrix scratch_copy(Matrix source)
