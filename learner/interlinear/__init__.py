"""Interlinear text in linguists' own files: read as sentences, and written back filled in."""
