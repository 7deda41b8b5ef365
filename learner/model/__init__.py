"""The cut model: the voters' cues, the networks that weigh them, and the morphs' roles."""
