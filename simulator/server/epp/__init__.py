"""EPP over TCP (RFC 5734): who is let in, and how frames reach a session.

Start with connection.py.
"""
