"""Learners for exchanges that one side accepts and the other refuses.

Start with causes.py. Then lenient.py is for what only we refuse, and strict.py for what only they do.
"""
