"""Scoring a grammar against gold, and fitting weights to it."""
