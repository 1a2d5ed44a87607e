"""Clients of a running simulator. Nothing here imports Twisted."""
