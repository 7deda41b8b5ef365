"""The cut model of version 1.0. Nothing here is used by settings that do not ask for it.

It answers for a state of that version until the state's next round, and it runs the profiles
that were tuned then. Its kernels are `lattice`, `morph_code` and `paradigms`.
"""
