"""What a log shows of a registry's state, with one function for each kind of evidence. Read knowledge.py first."""
