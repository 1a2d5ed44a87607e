"""What the policy reference says of a key: its meaning, and where its default comes from."""

from msgspec import Meta

OURS, PRACTICE, SPECIFIED = "ours", "practice", "specified"


def about(source: str, description: str) -> Meta:
    return Meta(description=description, extra={"source": source})
