"""The boundary model: the cut voters' cues, the networks that weigh them, and roles."""
