"""EVAL: plugins that judge hypotheses or single cuts."""
