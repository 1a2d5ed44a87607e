"""The commands that run a client against a simulator of its own, and judge it. Read run.py first."""
