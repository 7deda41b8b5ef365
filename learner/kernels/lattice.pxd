cimport cython

from learner.kernels.morph_code cimport MorphCode


@cython.final
cdef class Lattice:
    cdef MorphCode code
    cdef int longest_affix, arcs
    cdef int[::1] source, target, previous, suffix_at
    cdef double[::1] weight, forward, backward

    @cython.locals(start=Py_ssize_t, end=Py_ssize_t)
    cpdef decode(self, const int[::1] text, const unsigned char[::1] own, const double[::1] odds,
                 const double[::1] spelling, bint forced, unsigned char[::1] marks,
                 double[::1] shares)

    cdef void _arc(self, int source, int target, double weight) noexcept

    @cython.locals(node=int, left=int, right=int, morph=int, slot=Py_ssize_t, spelled=double,
                   scale=double, gain=double, whole=double)
    cdef void _build(self, const int[::1] text, const double[::1] odds, const double[::1] spelling,
                     bint forced, Py_ssize_t start, int length) noexcept

    @cython.locals(here=int, before=int, role=int, target=int, node=int)
    cdef void _moves(self, int offset, int length) noexcept

    @cython.locals(prefix=double, alone=double, weight=double, target=int, node=int, context=int)
    cdef void _affixes(self, int left, int right, int morph, double gain, double floor) noexcept

    @cython.locals(node=int)
    cdef void _clear(self, int length) noexcept

    @cython.locals(arc=int, score=double, node=int, kind=int)
    cdef void _best_path(self, unsigned char[::1] marks, Py_ssize_t start, int length) noexcept

    @cython.locals(arc=int, total=double, node=int, share=double, slot=Py_ssize_t)
    cdef void _cut_shares(self, double[::1] shares, Py_ssize_t start, int length) noexcept
