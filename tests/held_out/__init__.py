"""Judges the learner on exchanges that it did not learn from. Read `playing.py` first."""
