"""The docstring of an action, a fault or a part of a scenario is also its help for users."""


def description_of(definition: type) -> str:
    """The docstring as one line, without the line breaks and the indentation of the source."""
    return " ".join((definition.__doc__ or "").split())
