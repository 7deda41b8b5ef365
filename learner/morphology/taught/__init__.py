"""The taught morphemes: their forms, glosses, variants and order, and the company that they keep.

Everything is a count, so a sentence can be taken out again as cheaply as it was put in. A table is
never changed once it is made: `changed` gives a new one, which shares most of the old.
"""
