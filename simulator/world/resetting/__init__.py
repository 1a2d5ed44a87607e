"""Takes one registrar back to the start, and leaves the others as they are. Start with registrar.py."""
