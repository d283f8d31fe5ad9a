from libc.math cimport fabs, log

from tramoseats.kernels.arrays cimport Index, Matrix, Vector
from tramoseats.kernels.filters cimport expand_into
from tramoseats.kernels.least_squares cimport solve_normal_equations
from tramoseats.kernels.likelihood cimport Predictor, fast_residuals_into
from tramoseats.kernels.roots cimport is_stable

cdef class HannanRissanen:
    cdef Predictor predictor
    cdef Index most_lags
    cdef Matrix rows, gram
    cdef Vector estimate, correction, polynomial, long_ar, candidate
    cdef Index[::1] lags
    cdef Index length, period, longest, cached_order

    cdef double product(self, Index a, Index a_lag, Index b, Index b_lag, Index first, Index stop) noexcept
    cdef void add_lagged(self, Index target, Index source, Index lag, double weight, Index stop) noexcept
    cdef void divide(self, Index target, Index source, Index first, Index last, Index stop) noexcept
    cdef Index list_lags(self, Index first, Index regular, Index seasonal) noexcept
    cdef bint long_autoregression(self, Index series, Index innovations, Index order, Index stop) noexcept
    cdef bint regress(self, Index target, Index ar_row, Index ma_row, Index ar, Index size, Index first, Index stop, Vector out) noexcept
    cdef bint fit_lags(self, Index series, Index ar, Index size, Index stop) noexcept
    cdef void read(self, Index first, Index regular, Index seasonal, Vector out, Index at) noexcept
    cpdef bint fit(self, orders, Vector out) except *
    cdef bint usable(self, Index first, Index degree) noexcept
