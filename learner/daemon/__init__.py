"""The shell around the learner: event loop, workers, snapshots, metrics and logs."""
