"""What a policy key is declared with: its meaning, where its default comes from, and the usual types."""

from typing import Annotated

from msgspec import Meta

OURS, PRACTICE, SPECIFIED = "ours", "practice", "specified"
Count = Annotated[int, Meta(ge=0)]
Limit = Annotated[int, Meta(ge=1)]


def about(source: str, description: str) -> Meta:
    return Meta(description=description, extra={"source": source})
