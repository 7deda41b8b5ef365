"""Producing word forms."""
