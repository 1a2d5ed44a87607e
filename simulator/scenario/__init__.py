"""The scenario file and its playing: sessions, the timeline, actions and snapshots.

Start with simulation.py. A frame passes through channel.py. A new top-level key goes in format.py.
"""
