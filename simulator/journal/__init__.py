"""What happened, and what we make of it: expectations and advice.

Start with entries.py.
"""
