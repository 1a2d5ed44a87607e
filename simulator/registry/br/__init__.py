"""The .br registry: organizations, tickets, the release process and ASNs."""
