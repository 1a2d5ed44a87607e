"""`serve --state`: the simulation in a file that outlasts the process.

Read `keeper.py` first. It decides when to save, `file.py` how, and `resuming.py` what a start makes of the file.
"""
