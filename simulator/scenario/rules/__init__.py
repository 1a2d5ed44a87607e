"""An operator's rules: they match a command, and refuse it, answer it, reshape its reply or run actions.

Start with format.py for what a rule can say, and hearing.py for what then happens to a command.
"""
