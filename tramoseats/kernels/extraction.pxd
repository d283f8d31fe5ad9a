from libc.math cimport INFINITY, exp, fabs, log

from tramoseats.kernels.arrays cimport Flag, Index, Matrix, Readable, Vector
from tramoseats.kernels.filters cimport add_differenced, divide_in_place, expand_into
from tramoseats.kernels.least_squares cimport solve_normal_equations
from tramoseats.kernels.linear cimport past_terms, solve_augmented, two_sided_split
from tramoseats.kernels.scratch cimport as_array, scratch_matrix, scratch_vector

cdef double ORIGINAL_CUTOFF, UNDERFLOW_CUTOFF

cdef Matrix residual_responses(Vector ma, Matrix rows, Index regular, Index period)
cdef Matrix shortest_solutions(Vector ma, Matrix rows, Index regular, Index period)
cdef Vector reversed_times(Vector values, double sign)
cdef Matrix lagged_products(Vector values, Index count)
cpdef likelihood_residuals(Vector ma, Vector conditional, Index observations)
cdef Vector divided_by_leads(Vector ar, Vector ma, Vector values)

cdef class TwoSidedFilter:
    cdef Vector ma, over_leads, over_lags
