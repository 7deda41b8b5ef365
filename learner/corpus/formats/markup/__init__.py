"""XML in the dialects that hold language, and HTML."""
