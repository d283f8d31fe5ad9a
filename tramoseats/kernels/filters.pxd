from tramoseats.kernels.arrays cimport Index, Matrix, Readable, Vector
from tramoseats.kernels.scratch cimport as_array, scratch_vector

cdef void filter_into(Vector numerator, Vector denominator, Vector values, Vector out) noexcept
cdef void expand_into(Vector coefficients, Index first, Index regular, Index seasonal, Index period, Vector out) noexcept
cdef void add_differenced(Vector polynomial, Vector values, Vector out) noexcept
cdef void divide_in_place(Vector denominator, Vector values, Index size) noexcept
cdef void multiply_into(Vector polynomial, Vector values, Vector out) noexcept
cdef Vector product_of(Vector one, Vector other)
cdef Vector gain_of(Vector polynomial)
cdef Vector symmetric_sum(Vector one, Vector other, double weight)
