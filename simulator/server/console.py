"""Serves the console's files."""

from simulator.server.web import Route


def console_routes() -> list[Route]:
    return []
