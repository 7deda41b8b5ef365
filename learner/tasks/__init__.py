"""Background work: each task is a function from a frozen grammar to an outcome."""
