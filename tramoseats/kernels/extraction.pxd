from libc.math cimport INFINITY, cos, fabs, pi

from tramoseats.kernels.arrays cimport Index, Matrix, Vector
from tramoseats.kernels.least_squares cimport solve_normal_equations
from tramoseats.kernels.linear cimport solve_augmented

cdef double spectral_ratio(Vector numerator, Vector denominator, double x) noexcept
cdef double golden_minimum(Vector numerator, Vector denominator, double low, double high) noexcept
