"""Measures a built rtpitch with the corpus's own scorer: `python3 -m training.evaluation`."""
