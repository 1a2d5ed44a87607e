"""Makes one document of a scenario and all that it names, so that no later step has to open a file.

Start with scenarios.py.
"""
