from libc.math cimport INFINITY, copysign, fabs, log10, sqrt

from tramoseats.kernels.arrays cimport Index, Matrix, Readable, Vector

cdef double lag_product(Vector values, Index lag) noexcept
cpdef double average(Readable values) noexcept
