from libc.math cimport sqrt

from tramoseats.kernels.arrays cimport Index, Vector

cdef double lag_product(Vector values, Index lag) noexcept
