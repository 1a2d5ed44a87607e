"""Objects, rules and policy, without XML or I/O.

Start with registry.py.
"""
