"""Made-up corpora for the tutorials. `python -m learner.samples FOLDER` writes them."""
