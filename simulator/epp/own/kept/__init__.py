"""Kept extensions and plain objects: data that is stored as it came, and shown again. Read keeping.py first."""
