"""Domain names: the rules for them, and their life on the clock.

Start with rules.py.
"""
