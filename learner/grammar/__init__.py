"""Words as arrays, and what the background tasks find: signatures, families and the like."""
