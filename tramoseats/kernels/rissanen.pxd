from libc.math cimport fabs, log

from tramoseats.kernels.arrays cimport Flag, Index, Indices, Matrix, Vector
from tramoseats.kernels.filters cimport expand_into
from tramoseats.kernels.least_squares cimport solve_normal_equations
from tramoseats.kernels.likelihood cimport Predictor, fast_residuals_into
from tramoseats.kernels.roots cimport is_stable
from tramoseats.kernels.scratch cimport scratch_indices, scratch_matrix, scratch_vector

cdef Index SERIES, INNOVATIONS, MA_PART, MA_INNOVATIONS, RESIDUALS, OVER_AR, OVER_MA, COVARIANCES, LONG_AR, ROW_COUNT
cdef double IDLE

cdef class HannanRissanen:
    cdef Predictor predictor
    cdef Matrix rows, gram
    cdef Vector estimate, correction, ar, ma, candidate
    cdef Indices lags
    cdef Index length, period, longest, most_lags, innovations_order
    cdef Index p, q, bp, bq, ar_count, lag_count

    cdef void take_series(self, Vector values) noexcept
    cdef void read_orders(self, orders) except *
    cdef Index degree(self) noexcept
    cdef Index term_count(self) noexcept
    cdef void take(self, orders) except *
    cdef Index append_lags(self, Index first, Index regular, Index seasonal) noexcept
    cdef void list_lags(self, Index p, Index bp) noexcept
    cdef double product(self, Index a, Index a_lag, Index b, Index b_lag, Index first, Index stop) noexcept
    cdef void copy(self, Index target, Index source, Index stop) noexcept
    cdef void add_lagged(self, Index target, Index source, Index lag, double weight, Index stop) noexcept
    cdef void divide(self, Index target, Index source, Index first, Index last, Index stop) noexcept
    cdef bint regress(self, Index target, Index ar_row, Index ma_row, Index first, Index stop, Vector out) noexcept
    cdef Index long_order(self, Index ar_degree, Index ma_degree, Index stop) noexcept
    cdef bint long_autoregression(self, Index series, Index innovations, Index order, Index stop) noexcept
    cdef void remove_bias(self, Index series, Index stop) noexcept
    cdef bint fit_lags(self, Index series, Index innovations, Index stop) noexcept
    cdef void read(self, Index first, Index regular, Index seasonal, Vector out, Index at) noexcept
    cdef bint refit_ma_part(self, Vector coefficients) noexcept
    cdef bint fit_ar_part(self) noexcept
    cdef bint fit_ma_part(self) noexcept
    cdef bint usable(self, Index first, Index degree) noexcept
    cpdef tuple fit(self, orders)
