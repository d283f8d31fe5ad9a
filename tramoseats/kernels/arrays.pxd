ctypedef double[::1] Vector
ctypedef double[:, ::1] Matrix
ctypedef const double[:] Readable  # with any stride, and perhaps read-only
ctypedef Py_ssize_t Index
ctypedef Py_ssize_t[::1] Indices
ctypedef long long Whole
ctypedef unsigned long long Unsigned
ctypedef bint Flag
ctypedef unsigned char[::1] Text

cdef inline str decoded(Text text, Index start, Index end):
    return (<char *> &text[0])[start:end].decode("ascii")  # without a copy

cdef inline Matrix reshaped(Matrix cells, Index rows, Index columns) noexcept:
    cells.shape[0] = rows
    cells.shape[1] = columns
    cells.strides[0] = columns * sizeof(double)
    return cells
