"""What the daemon tells: analyses on standard output, logs, progress and its own figures."""
