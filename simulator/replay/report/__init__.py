"""A replay's outcomes as counts and causes. Read `tally.py` first: `text.py` and `page.py` only show it."""
