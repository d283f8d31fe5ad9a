ctypedef double[::1] Vector
ctypedef double[:, ::1] Matrix
ctypedef Py_ssize_t Index
ctypedef bint Flag
ctypedef unsigned char[::1] Text
