"""Benchmarks: `make bench ARGS=NAME`. They read their data from MORPH_LEARNER_DATA."""
