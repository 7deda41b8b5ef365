"""GEN and EVAL: the generators propose analyses of a word, the voters vote, and one is chosen."""
