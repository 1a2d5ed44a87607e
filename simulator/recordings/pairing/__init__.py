"""Turns the frames of any text into exchanges: their order, times, pairs, sessions and registrars.

Start with text_log.py.
"""
