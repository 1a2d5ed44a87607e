"""Allocation tokens (RFC 8495), login security (RFC 8807) and secure authInfo (RFC 9154).

Start with authenticator.py, which every login passes. The rules are in registry/credentials/.
"""
