"""GEN: plugins that propose ways to cut a word."""
