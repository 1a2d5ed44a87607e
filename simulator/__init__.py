"""eppsim: an in-memory domain registry that speaks EPP."""

__version__ = "0.1.0"
