"""One parser for each format: blocks of decoded lines in, batches out."""
