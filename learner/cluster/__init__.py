"""Counting, rescoring and tuning on the workers of a Dask cluster."""
