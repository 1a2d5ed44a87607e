"""Learns how a registry words, spells and shapes its replies. Start with templates.py and refusals.py."""
