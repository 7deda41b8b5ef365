"""What was attested and taught, and the short-term and long-term store of analyses."""
