"""Scenario files, the running simulation and the actions on it."""
