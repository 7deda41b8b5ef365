cimport cython

from learner.kernels.trie cimport Edges


@cython.final
cdef class Morphs:
    cdef Edges trie
    cdef double many, all_spare
    cdef int[::1] counts
    cdef double[::1] totals, spare

    @cython.locals(left=Py_ssize_t, right=Py_ssize_t, spelled=Py_ssize_t, first=int, node=int,
                   unbroken=double, share=double)
    cdef _count(self, const int[::1] text, const double[::1] beliefs)

    @cython.locals(start=Py_ssize_t, end=Py_ssize_t)
    cpdef read(self, const int[::1] text, const double[::1] beliefs,
               const unsigned char[::1] counted, const double[:, ::1] letters,
               double[:, ::1] results, double[::1] work)

    @cython.locals(width=Py_ssize_t, left=Py_ssize_t, right=Py_ssize_t, slot=Py_ssize_t, node=int,
                   place=int, own=int, other=int, count=int, side=int, alone=double,
                   spelling=double, unbroken=double, share=double, here=double, anywhere=double,
                   as_word=double, kinds=double, seen=double, novel=double, known=double,
                   weight=double, given=double)
    cdef void _weigh(self, const int[::1] text, const double[::1] beliefs, int counted,
                     const double[:, ::1] letters, double[:, ::1] results, double[::1] work,
                     Py_ssize_t start, Py_ssize_t end) noexcept nogil

    @cython.locals(width=Py_ssize_t, forward=Py_ssize_t, backward=Py_ssize_t, odds=Py_ssize_t,
                   offset=Py_ssize_t, left=Py_ssize_t, right=Py_ssize_t, belief=double,
                   inner=bint, total=double, whole=double)
    cdef void _sum_readings(self, const double[::1] beliefs, double[:, ::1] results,
                            double[::1] work, Py_ssize_t start, Py_ssize_t length,
                            int with_beliefs) noexcept nogil
