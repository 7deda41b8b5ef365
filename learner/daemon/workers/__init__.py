"""The processes that run background work, and what decides which work they get."""
