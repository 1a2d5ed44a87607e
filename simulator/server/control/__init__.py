"""The control API over HTTP.

Start with routes.py.
"""
