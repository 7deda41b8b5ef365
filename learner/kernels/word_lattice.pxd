cimport cython
from libc.math cimport exp, log


@cython.final
cdef class WordLattice:
    cdef const int[:, ::1] arcs
    cdef double[::1] forward, backward

    @cython.locals(nodes=int, node=int, arc=int, first=int, last=int, rest=double)
    cpdef weigh(self, double[::1] node_scores, double[::1] arc_scores)


@cython.locals(high=double, low=double)
cdef double _add(double first, double second) noexcept
