"""One clock and its registries, built from a scenario's settings and shown as JSON.

Start with world.py. A registry's new key goes in settings.py.
"""
