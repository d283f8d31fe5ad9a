from tramoseats.kernels.arrays cimport Index, Vector

cdef void filter_into(Vector numerator, Vector denominator, Vector values, Vector out) noexcept
