"""Morphology that is more than morphemes in a row. Each process can be applied and undone."""
