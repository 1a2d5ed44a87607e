"""Asks the learners for settings, and keeps those under which a replay differs less. Start with rounds.py."""
