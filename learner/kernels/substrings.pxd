cimport cython
from libc.math cimport log

from learner.kernels.trie cimport Edges

cdef int LONGEST_WORD, DEPTH, CONTEXT, EDGE, ONE
cdef int COUNT, INITIAL, FINAL, ALONE, BEFORE, AFTER, VOWEL, ENTRY
cdef int WORD, WORD_INITIAL, WORD_FINAL, IN_TYPES, STARTS_TYPES, ENDS_TYPES, COLUMNS


@cython.final
cdef class Substrings:
    cdef Edges trie
    cdef int vowel_root, entries, length
    cdef int[:, ::1] counts, believed, nodes
    cdef int[::1] letters, vowel_pairs
    cdef double[::1] chances

    @cython.locals(node=int)
    cpdef set_vowelness(self, int letter, int vowelness)

    @cython.locals(start=int, size=int, node=int, last=int, offset=int)
    cpdef locate(self, const int[::1] letters, bint grow)

    @cython.locals(start=int, size=int, node=int, count=int, change=int)
    cpdef count(self, int sign)

    @cython.locals(node=int)
    cpdef count_alone(self, int times)

    @cython.locals(column=int, offset=int, chance=double, share=int, left=int, right=int, size=int,
                   ending=double)
    cpdef count_words(self, int stage, const signed char[::1] beliefs, int weight, int sign)

    @cython.locals(node=int, count=int, change=int, part=int, inner=int)
    cdef _count_word(self, int column, int start, int size, int share)

    @cython.locals(entry=int)
    cdef int _add(self, int node, int column, int amount) except? -1

    @cython.locals(part=int, node=int)
    cdef int _node(self, int start, int size) except -1

    @cython.locals(child=int)
    cdef int _child(self, int node, int letter, bint grow) except -1


cdef int _n_log_n(int count) noexcept

cdef int rounded(double value) noexcept
