"""The cut model: what voters see of a lexicon, and the network that weighs their cues."""
