"""Clients of a running simulator: the Python handle, the pytest fixture and the drill.

Start with handle.py.
"""
