"""Learners for what time and money do: periods, expiry, deletion, transfers, reviews, poll events and prices.

Read `lives.py` first. Most of these learners read the real registry's replies alone, because a replay follows that
registry after each difference, and so shows a wrong period only once, or not at all.
"""
