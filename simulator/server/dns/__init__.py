"""What the zones publish, over DNS and as zone files.

Start with zones.py. A new record type goes in records.py.
"""
