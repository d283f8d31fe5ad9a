from libc.math cimport INFINITY, cos, exp, fabs, log, pi

from tramoseats.kernels.arrays cimport Flag, Index, Matrix, Vector
from tramoseats.kernels.least_squares cimport solve_normal_equations
from tramoseats.kernels.linear cimport solve_augmented

cdef double POLE, GOLDEN_SHARE, ORIGINAL_CUTOFF, UNDERFLOW_CUTOFF
cdef Index GOLDEN_STEPS, GRID_STEPS_PER_TERM, EXTRA_GRID_STEPS

cdef double cosine_sum(Vector symmetric, double x) noexcept
cdef double spectral_ratio(Vector numerator, Vector denominator, double x) noexcept
cdef double golden_minimum(Vector numerator, Vector denominator, double low, double high) noexcept
cdef Matrix residual_responses(Vector ma, Matrix rows, Index regular, Index period)
cdef Matrix lagged_products(Vector values, Index count)
