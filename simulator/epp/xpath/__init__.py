"""The XPath that users write in rules and faults, and the templates and edits that are made of it.

Start with expressions.py.
"""
