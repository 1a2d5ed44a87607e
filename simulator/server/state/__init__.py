"""`serve --state`: keeps the simulation in a file that outlasts the process.

Read `keeper.py` first, which decides when to save. `file.py` writes the file, and `resuming.py` reads it at the next
start.
"""
