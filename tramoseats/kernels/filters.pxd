from tramoseats.kernels.arrays cimport Index, Matrix, Vector

cdef void filter_into(Vector numerator, Vector denominator, Vector values, Vector out) noexcept
cdef void expand_into(Vector coefficients, Index first, Index regular, Index seasonal, Index period, Vector out) noexcept
