from libc.math cimport INFINITY, fabs, sqrt

from tramoseats.kernels.arrays cimport Flag, Index, Matrix, Vector
from tramoseats.kernels.least_squares cimport row_product, solve_normal_equations
from tramoseats.kernels.objective cimport Objective
from tramoseats.kernels.roots cimport is_stable, reflect_into

cdef class Marquardt:
    cdef Objective objective
    cdef Vector point, trial, step, work, free
    cdef Matrix slopes, curvature, damped
    cdef Index size
    cdef bint held

    cdef void linearize(self) noexcept
    cdef bint solve(self, double damping) noexcept
    cdef bint stabilize(self, Index first, Index degree) except *
    cdef double try_step(self) except? -1
