cimport cython

from learner.kernels.trie cimport Edges


@cython.final
cdef class Roles:
    cdef Edges spellings
    cdef float[:, ::1] table
    cdef double per_nat, least, often

    @cython.locals(start=Py_ssize_t, end=Py_ssize_t, main=Py_ssize_t)
    cpdef choose(self, const int[::1] text, const float[::1] information,
                 unsigned char[::1] marks, int[::1] rows)

    @cython.locals(main=Py_ssize_t, left=Py_ssize_t, right=Py_ssize_t, own=int, row=int, rest=int,
                   best=double, earlier=double, merit=double, uses=double, after_stem=bint)
    cdef Py_ssize_t _main_stem(self, const int[::1] text, const float[::1] information,
                               unsigned char[::1] marks, int[::1] rows, Py_ssize_t start,
                               Py_ssize_t end) noexcept nogil

    @cython.locals(left=Py_ssize_t, right=Py_ssize_t, as_affix=int, affix_uses=double,
                   is_long=bint, is_often=bint)
    cdef void _mark(self, const float[::1] information, unsigned char[::1] marks, int[::1] rows,
                    Py_ssize_t start, Py_ssize_t end, Py_ssize_t main) noexcept nogil

    @cython.locals(node=int, slot=Py_ssize_t)
    cdef int _row(self, const int[::1] text, Py_ssize_t left, Py_ssize_t right) noexcept nogil
