"""The `eppsim` command.

Start with main.py, which lists the subcommands.
"""
