"""The keys that give a registry a dialect of its own, and their errors at the load. Read dialect.py first."""
