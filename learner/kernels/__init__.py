"""Inner loops. Plain Python, compiled by Cython with the types in the .pxd files."""
