cimport cython

from learner.kernels.trie cimport Edges


@cython.final
cdef class MorphCode:
    cdef Edges morphs, pairs
    cdef int stem_types
    cdef int[::1] counts, after_suffix, pair_counts, totals, moves

    @cython.locals(node=int, context=int, role=int, slot=Py_ssize_t)
    cdef _index(self, const int[::1] text, const unsigned char[::1] marks)

    @cython.locals(before=int, context=int, role=int, node=int)
    cdef void count(self, const int[::1] text, const unsigned char[::1] marks, Py_ssize_t slot,
                    int step) noexcept

    @cython.locals(start=Py_ssize_t, slot=Py_ssize_t)
    cdef _count_all(self, const int[::1] text, const unsigned char[::1] marks)

    @cython.locals(general=double, seen=double)
    cdef double move(self, int before, int context, int role) noexcept

    @cython.locals(seen=double)
    cdef double stem(self, int node, double spelling) noexcept

    cdef double affix(self, int node, int role) noexcept

    @cython.locals(seen=double, total=double)
    cdef double suffix(self, int context, int node, double alone) noexcept

    cdef int _pair(self, int context, int node) noexcept
