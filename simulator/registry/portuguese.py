"""The Portuguese for each English template."""

PORTUGUESE: dict[str, str] = {}
