"""What wraps a text: compression, and the binary tables, which are given as TSV."""
