"""Frames that use every part of each schema, for the grammar tests and the mutators. Read core.py first."""
