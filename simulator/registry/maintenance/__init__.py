"""Maintenance windows, and the poll messages about them (RFC 9167). Start with plan.py."""
