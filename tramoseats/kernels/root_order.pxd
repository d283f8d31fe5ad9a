from libc.math cimport INFINITY, hypot

from tramoseats.kernels.arrays cimport Index, Vector

cdef double START_X, START_Y, ARRIVED, LEAST_SLOPE, LEAST_DESCENT
cdef Index MOST_STEPS, MOST_HALVINGS

cdef double _squared_value(Vector real, Vector imaginary, double x, double y) noexcept
cpdef Index first_found(Vector real, Vector imaginary)
