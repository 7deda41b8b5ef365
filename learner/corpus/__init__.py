"""From bytes to words: decoding, word splitting and one reader for each format."""
