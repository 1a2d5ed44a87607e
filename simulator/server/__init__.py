"""Puts a simulation on the network, with Twisted. Each protocol has a folder.

Start with service.py.
"""
