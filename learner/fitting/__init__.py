"""Fits the cut model to gold: the shipped weights, and what `tune` changes in them."""
