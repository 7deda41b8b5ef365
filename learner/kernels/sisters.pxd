cimport cython


@cython.locals(stem=Py_ssize_t, first=int, second=int)
cpdef count_shared(const int[::1] bounds, const int[::1] affixes, const int[::1] letters,
                   int[:, ::1] shared)

@cython.locals(slot=Py_ssize_t, affix=int, entry=int, other=int, together=float, implied=float,
               implies=float)
cpdef support(const int[::1] bounds, const int[::1] affixes, const int[:, ::1] shared,
              const float[::1] totals, const int[::1] lengths, const int[::1] stems,
              const int[::1] asked, const unsigned char[::1] counted, float[:, ::1] results)
