cimport cython


@cython.final
cdef class Numbering:
    cdef readonly int size
    cdef long long mask
    cdef long long[::1] keys
    cdef int[::1] numbers

    @cython.locals(mixed=cython.longlong, place=cython.longlong)
    cdef long long _place(self, long long key) noexcept nogil

    @cython.locals(done=Py_ssize_t, place=cython.longlong)
    cpdef add(self, const long long[::1] keys)

    @cython.locals(entry=Py_ssize_t)
    cpdef look_up(self, const long long[::1] keys, int[::1] numbers)

    @cython.locals(side=int, slot=Py_ssize_t, key=cython.longlong, place=cython.longlong)
    cpdef number_contexts(self, const short[::1] letters, int near, int far, int[:, ::1] numbers,
                          bint grow)

    @cython.locals(keys=cython.longlong[::1], numbers=cython.int[::1], old=Py_ssize_t,
                   place=cython.longlong)
    cdef _grow(self)


@cython.locals(letter=int, step=int, at=Py_ssize_t)
cdef long long _with_letters(long long key, const short[::1] letters, Py_ssize_t slot, int side,
                             int count) noexcept nogil

@cython.locals(entry=Py_ssize_t)
cpdef add_up(const int[::1] numbers, const float[:] values, double[::1] sums)

@cython.locals(entry=Py_ssize_t)
cpdef gather(const float[::1] table, const int[::1] numbers, float[::1] found)

@cython.locals(row=Py_ssize_t, entry=Py_ssize_t, size=Py_ssize_t, step=Py_ssize_t,
               place=Py_ssize_t, offset=Py_ssize_t)
cpdef count_windows(const short[::1] columns, const Py_ssize_t[::1] places,
                    const Py_ssize_t[::1] bounds, Py_ssize_t most, Py_ssize_t width,
                    int[:, :, ::1] counts)
