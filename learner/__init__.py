"""Learns the morphology of any language from raw text."""
