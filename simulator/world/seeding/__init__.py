"""Puts the objects that a scenario lists into a registry.

A seed is one such entry of a scenario. Start with seeds.py for what can be written, then seeder.py.
"""
