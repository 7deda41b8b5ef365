"""The server of `--listen`: metrics and the live page."""
