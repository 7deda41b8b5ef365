"""What a cut voter sees: words as arrays, beside the lexicon of the last round."""
