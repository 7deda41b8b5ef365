cimport cython


@cython.locals(width=Py_ssize_t, stem=Py_ssize_t, first=int, second=int)
cpdef count_shared(const int[::1] bounds, const int[::1] endings, const int[::1] letters,
                   int[::1] shared)

@cython.locals(width=Py_ssize_t, row=Py_ssize_t, ending=int, entry=int, other=int,
               together=double, share=double)
cpdef support(const int[::1] bounds, const int[::1] endings, const int[::1] shared,
              const int[::1] totals, const int[::1] lengths, int enough, const int[::1] stems,
              const int[::1] asked, double[::1] results)
