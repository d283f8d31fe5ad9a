from libc.math cimport hypot

from tramoseats.kernels.arrays cimport Index, Vector

cdef double _squared_value(Vector real, Vector imaginary, double x, double y) noexcept
cpdef Index first_found(Vector real, Vector imaginary)
