"""One module for each XML namespace. It turns elements into typed values, and back.

Start with host.py, the shortest.
"""
