"""Finds the words of utterances that are written without spaces. See docs/unspaced.md."""
