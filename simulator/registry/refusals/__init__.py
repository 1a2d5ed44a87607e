"""Every way to say no, by name, and the words for people in each language.

Start with codes.py.
"""
