"""Plays a recording against a world, and says how far the replies agree.

Read `player.py` first, then `comparison.py`. `report/` turns their outcomes into text, JSON and a page.
"""
