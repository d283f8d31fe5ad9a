from libc.math cimport INFINITY, hypot

from tramoseats.kernels.arrays cimport Index, Vector
from tramoseats.kernels.scratch cimport scratch_vector

cdef double START_X, START_Y, ARRIVED, LEAST_SLOPE, LEAST_DESCENT
cdef Index MOST_STEPS, MOST_HALVINGS

cdef double _squared_value(Vector real, Vector imaginary, double x, double y) noexcept
