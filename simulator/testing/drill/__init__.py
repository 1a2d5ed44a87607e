"""The drill: run a client once undisturbed and once for each fault, and judge it by what it left behind."""
