"""Reads EPP frames out of any client's log. It knows XML, and no registry.

Start with finder.py.
"""
