"""Glosses the words of a sentence with the taught morphemes."""
