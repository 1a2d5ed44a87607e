"""The fee extension: RFC 8748, and four of the drafts before it.

Start with extension.py. It asks rule.py, whose answers are the plain data of terms.py. Each version's file only reads
and writes that version's XML.
"""
