"""Where batches come from: files and pipes, each taken up where its learning stopped."""
