cimport cython


@cython.final
cdef class Edges:
    cdef readonly int size
    cdef long long mask, hashed
    cdef long long[::1] keys
    cdef int[::1] children, nodes

    cdef _allocate(self, long long capacity)

    @cython.locals(place=cython.longlong)
    cdef long long _place(self, long long key) noexcept nogil

    cdef int get(self, long long node, long long label) noexcept nogil

    @cython.locals(place=cython.longlong, child=int)
    cdef int put(self, long long node, long long label) except -1

    @cython.locals(keys=cython.longlong[::1], children=cython.int[::1], old=Py_ssize_t,
                   place=cython.longlong)
    cdef _grow(self)


@cython.locals(node=int, step=Py_ssize_t, slot=Py_ssize_t)
cpdef walk(Edges edges, const int[::1] text, int[::1] nodes, bint backward, bint grow)

@cython.locals(piece=Py_ssize_t, node=int, slot=Py_ssize_t)
cpdef number_pieces(Edges edges, const int[::1] text, const int[::1] starts, int[::1] nodes)

@cython.locals(node=int, origin=Py_ssize_t, slot=Py_ssize_t)
cpdef best_within(Edges edges, const int[::1] text, bint backward, const float[::1] values,
                  float[::1] ending, float[::1] starting)

@cython.locals(node=int, origin=Py_ssize_t, slot=Py_ssize_t, letter=Py_ssize_t)
cpdef best_substrings(Edges edges, const int[::1] text, bint backward,
                      const float[::1] near_values, const float[::1] far_values,
                      float[::1] near, float[::1] far)
