"""Twisted and TLS: the EPP listeners and the control API."""
