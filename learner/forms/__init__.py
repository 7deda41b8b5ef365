"""Word forms and paradigms: those that were taught or attested, and those that they predict."""
