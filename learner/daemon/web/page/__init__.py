"""The live page, and the read-only JSON under /api/ that it shows."""
