"""Learns an operator file from a registry's logs.

Read `proposals.py` first, then `search/rounds.py`. Each stage has a folder of learners, with one for each habit.
"""
