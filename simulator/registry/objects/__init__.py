"""What all kinds of object share: the store, guards, review, transfers and periods.

Start with store.py.
"""
