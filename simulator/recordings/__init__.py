"""Reads EPP exchanges out of any client's log. It knows XML, and no registry.

Start with log.py.
"""
