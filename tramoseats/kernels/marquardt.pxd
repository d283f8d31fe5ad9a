from libc.math cimport INFINITY, fabs, sqrt

from tramoseats.kernels.arrays cimport Flag, Index, Matrix, Vector
from tramoseats.kernels.least_squares cimport row_product, solve_normal_equations
from tramoseats.kernels.objective cimport Objective
from tramoseats.kernels.roots cimport is_stable, reflect_into
from tramoseats.kernels.scratch cimport scratch_matrix, scratch_vector

cdef double RELATIVE_CHANGE, LEAST_SCALE, POOR_GAIN, GOOD_GAIN, DAMPING_RISE, DAMPING_FALL
cdef double FIRST_DAMPING_IN_UNITS, FIRST_DAMPING_SHARE, SINGULAR_DAMPING_SHARE

cdef class Marquardt:
    cdef Objective objective
    cdef Vector point, free, trial, step, scratch, gradient
    cdef Matrix slopes, curvature, damped
    cdef Index size, residual_row
    cdef bint holds_regression

    cdef bint residuals_nearby(self, Index j, double change) noexcept
    cdef void differentiate(self, Index j) noexcept
    cdef void linearize(self) noexcept
    cdef bint solve(self, double damping) noexcept
    cdef bint stabilize(self, Index first, Index degree) except *
    cdef double try_step(self) except? -1
    cdef double relative_step(self) noexcept
    cdef double predicted_gain(self, double damping) noexcept
    cdef void move(self) noexcept
