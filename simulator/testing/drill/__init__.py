"""Runs a user's client once for each fault, and judges how it coped.

Start with plan.py.
"""
