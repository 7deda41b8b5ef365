cimport cython
from libc.math cimport log

from learner.kernels.substrings cimport (
    AFTER, ALONE, BEFORE, COLUMNS, CONTEXT, COUNT, DEPTH, EDGE, ENDS_TYPES, ENTRY, FINAL, IN_TYPES,
    INITIAL, LONGEST_WORD, ONE, STARTS_TYPES, VOWEL, WORD, WORD_FINAL, WORD_INITIAL, Substrings,
    rounded,
)

cdef int DOUBTED, CERTAIN


@cython.final
cdef class WordFeatures:
    cdef Substrings table
    cdef readonly float[:, ::1] first, boundaries, words
    cdef readonly int[::1] offsets
    cdef readonly int[:, ::1] arcs
    cdef double[::1] information, vowels, spelling
    cdef float[::1] values
    cdef int filled, column

    @cython.locals(length=int, letters=double, at=int, surprisal=double, offset=int, feature=int)
    cpdef describe_letters(self)

    @cython.locals(length=int, nodes=int, arcs=int, offset=int, node=int, feature=int, start=int,
                   strongest=int, unbroken=double, last=int, end=int)
    cpdef describe_lattice(self, int stage, const signed char[::1] beliefs)

    @cython.locals(node=int, chance=double, odds=double)
    cpdef believe(self, const double[::1] chances, signed char[::1] beliefs)

    @cython.locals(room=int, edge=int, onward=int, usual=double, at_edge=double, foreseen=double,
                   step=int, size=int, node=int, count=double, longer=double, seen=int, edged=int,
                   alone=int, common=int, most_alone=double)
    cdef void _side(self, int offset, int way) noexcept

    @cython.locals(letters=double, size=int, left=double, right=double, both=double, reach=int,
                   repeated=int, before=int, after=int, expected=double, pairs=double)
    cdef void _across(self, int offset) noexcept

    @cython.locals(length=int, near=int, usual=double, left=int, right=int, node=int, size=int,
                   start=int, end=int, together=double, chance=double, before=double)
    cdef void _believed_boundary(self, int offset, const signed char[::1] beliefs) noexcept

    @cython.locals(count=double)
    cdef void _apart(self, int node, double together) noexcept

    @cython.locals(node=int, words=double)
    cdef void _piece(self, int start, int end) noexcept

    @cython.locals(size=int, node=int, count=double, words=double, vowels=double)
    cdef void _word(self, int start, int end) noexcept

    @cython.locals(chance=double, size=int, context=double, seen=double)
    cdef double _next_letter(self, int at) noexcept

    @cython.locals(at=int)
    cdef bint _is_repeated(self, int start, int size) noexcept

    @cython.locals(count=double)
    cdef double _entropy(self, int node, int onward) noexcept

    cdef double _extent(self, int offset, int way, int size) noexcept

    cdef double _vowelness(self, int at) noexcept

    cdef int _beside(self, int offset, int way, int size) noexcept

    @cython.locals(fits=bint)
    cdef int _node(self, int start, int size) noexcept

    cdef double _count(self, int node, int column) noexcept

    @cython.locals(entry=int)
    cdef double _believed(self, int node, int column) noexcept

    cdef void _rate(self, double part, double whole, double usual) noexcept

    @cython.locals(steps=int)
    cdef void _put(self, double value) noexcept
