"""What people write, read into typed values, with errors that name their place.

Start with decoding.py.
"""
