"""The keys `keeps` and `plain_objects`, and kept data as people write and read it. Read settings.py first."""
