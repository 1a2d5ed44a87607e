"""From one moment of a log to a scenario in which what followed happens again.

Read saving.py first. evidence.py watches the replay, and rehearsal.py finds what the scenario must add to it.
"""
