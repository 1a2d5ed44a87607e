"""Takes secrets and people's data out of frames.

Start with masking.py, which says what a secret is. anonymizing.py replaces the rest.
"""
