cimport cython
from learner.kernels.morphs cimport Morphs

cdef extern from "math.h" nogil:
    double exp(double)
    double log(double)
    double log1p(double)
    double rint(double)
    double sqrt(double)
    double tanh(double)

ctypedef const int[::1] Text
ctypedef const int[:, ::1] Strings
ctypedef const int[:, :, ::1] Contexts
ctypedef const float[:, :, ::1] Given
ctypedef const unsigned char[::1] Beliefs

@cython.final
cdef class Writer:
    cdef float[:, :, ::1] cues
    cdef Py_ssize_t row, side, slot
    cdef void start(self, Py_ssize_t side, Py_ssize_t slot) noexcept
    cdef void put(self, double value) noexcept

@cython.final
cdef class FirstTurn:
    cdef double scale, edge_share
    cdef const float[::1] words, words_on, spread, count, count_on, rest_commoner, counts, commonness
    cdef const float[::1] free, free_on, lucky_free, lucky_free_on
    cdef const float[::1] bound, bound_on, lucky_bound, lucky_bound_on
    cdef const float[:, ::1] by_chance, windows
    cdef const float[:, :, :, ::1] moments

    @cython.locals(out=Writer, start=Py_ssize_t, end=Py_ssize_t, slot=Py_ssize_t, side=Py_ssize_t)
    cpdef fill(self, Text text, Strings strings, Contexts contexts, Given given, Given support,
               float[:, :, ::1] cues)
    @cython.locals(string=int, on=int)
    cdef double _entropy(self, Strings strings, Py_ssize_t side, Py_ssize_t slot, Py_ssize_t start,
                         Py_ssize_t end) noexcept
    @cython.locals(size=float, band=Py_ssize_t, chance=double)
    cdef double _chance(self, int kind, Given given, Py_ssize_t side, Py_ssize_t slot) noexcept
    @cython.locals(side=Py_ssize_t, slot=Py_ssize_t, onward=Py_ssize_t, words=double, alike=double,
                   entropy=double)
    cdef void _branching(self, Writer out, Strings strings, Given given, Py_ssize_t start,
                         Py_ssize_t end) noexcept
    @cython.locals(side=Py_ssize_t, slot=Py_ssize_t, other=Py_ssize_t, string=int, rest=int,
                   frequency=double, is_word=bint, commoner=double, unexpected=double,
                   relatives=double)
    cdef void _known_words(self, Writer out, Strings strings, Given given, Py_ssize_t start,
                           Py_ssize_t end) noexcept
    @cython.locals(low=Py_ssize_t, high=Py_ssize_t, middle=Py_ssize_t, commonness=double)
    cdef double _commonness(self, double frequency) noexcept
    @cython.locals(side=Py_ssize_t, slot=Py_ssize_t, shorter=Py_ssize_t)
    cdef void _paradigm(self, Writer out, Text text, Given given, Given support, Py_ssize_t start,
                        Py_ssize_t end) noexcept
    @cython.locals(side=Py_ssize_t, slot=Py_ssize_t, near=Py_ssize_t, context=int, words=double,
                   alike=double, variety=double, surprise=double)
    cdef void _phonotactics(self, Writer out, Contexts contexts, Given given) noexcept
    @cython.locals(side=Py_ssize_t, slot=Py_ssize_t, string=int, on=int, is_bound=int, words=double,
                   hits=double, chance=double, hits_on=double, chance_on=double)
    cdef void _productivity(self, Writer out, Strings strings, Given given) noexcept
    @cython.locals(side=Py_ssize_t, slot=Py_ssize_t, information=double, length=Py_ssize_t)
    cdef void _spelling(self, Writer out, Text text, Given given, Py_ssize_t start,
                        Py_ssize_t end) noexcept

@cython.final
cdef class SecondTurn:
    cdef double scale, usual
    cdef Morphs morphs
    cdef const float[::1] cuts, cuts_on, inside, inside_on
    cdef const float[:, ::1] windows
    cdef const int[::1] word_of_string
    cdef const unsigned char[::1] stored
    cdef const long long[::1] starts, ends

    @cython.locals(out=Writer, start=Py_ssize_t, end=Py_ssize_t, slot=Py_ssize_t, side=Py_ssize_t,
                   parent=Py_ssize_t, is_edge=bint, belief=double, alone=double, after=int,
                   alike=int)
    cpdef fill(self, Text text, Strings strings, Contexts contexts, Given given, Beliefs beliefs,
               Beliefs counted, double[:, ::1] read, double[::1] work, float[:, :, ::1] cues)
    @cython.locals(side=Py_ssize_t, slot=Py_ssize_t, near=Py_ssize_t, string=int, on=int,
                   context=int)
    cdef void _agreement(self, Writer out, Strings strings, Contexts contexts) noexcept
    cdef double _mean(self, double cuts, double words) noexcept
    @cython.locals(side=Py_ssize_t, slot=Py_ssize_t, place=Py_ssize_t)
    cdef void _inheritance(self, Writer out, int word, Py_ssize_t parent, Py_ssize_t start,
                           Py_ssize_t end) noexcept

@cython.locals(side=Py_ssize_t, slot=Py_ssize_t, other=Py_ssize_t, row=Py_ssize_t, others=int)
cdef void _code_length(Writer out, Given given, Beliefs beliefs, double[:, ::1] read,
                       Py_ssize_t start, Py_ssize_t end) noexcept
@cython.locals(step=Py_ssize_t, slot=Py_ssize_t)
cdef Py_ssize_t _parent(Given given, Beliefs beliefs, Py_ssize_t side, Py_ssize_t start,
                        Py_ssize_t end) noexcept
cdef bint _is_doubled(Text text, Py_ssize_t side, Py_ssize_t slot, Py_ssize_t start,
                      Py_ssize_t end) noexcept
@cython.locals(gained=double)
cdef double _entropy(double words, double spread, double alike) noexcept
cdef double _logit(double probability, double margin) noexcept
