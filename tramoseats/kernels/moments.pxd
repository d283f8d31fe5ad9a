from libc.math cimport INFINITY, sqrt

from tramoseats.kernels.arrays cimport Index, Vector

ctypedef const double[:] Readable  # with any stride, and perhaps read-only

cdef double lag_product(Vector values, Index lag) noexcept
