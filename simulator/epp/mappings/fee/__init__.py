"""The fee extension: RFC 8748, eight of the drafts before it, and charge-1.0, which tells the same prices.

Start with extension.py. It asks rule.py, whose answers are the plain data of terms.py. Each version's file only reads
and writes that version's XML.
"""
