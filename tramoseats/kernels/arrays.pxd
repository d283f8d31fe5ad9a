ctypedef double[::1] Vector
ctypedef double[:, ::1] Matrix
ctypedef Py_ssize_t Index
ctypedef bint Flag
ctypedef unsigned char[::1] Text

cdef inline str decoded_from(Text text, Index start):
    return (<char *> &text[start])[: len(text) - start].decode("ascii")  # without a copy
