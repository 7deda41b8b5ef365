"""A study of acquisition: a learner for each child, morphemes, intervals and errors."""
