"""The objects that a scenario lists, and how they get into a registry.

Start with seeds.py for what can be written, then seeder.py.
"""
