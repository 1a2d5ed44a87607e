"""The web console: a page in static/ that works through the control API.

Start with static/main.js.
"""
