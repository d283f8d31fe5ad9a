from libc.math cimport fabs

from tramoseats.kernels.arrays cimport Index, Matrix, Vector

cdef solve_augmented(Matrix system)
