"""What a client proves its rights with: its password, an object's authInfo, and allocation tokens.

Each has a file, and none depends on another. Start with passwords.py.
"""
