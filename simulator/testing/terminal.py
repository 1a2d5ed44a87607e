"""Clients' text, made fit for a terminal or a report."""


def printable(text: str, longest: int = 2000) -> str:
    """One line in which a client's control characters are shown, not obeyed."""
    text = text if len(text) <= longest else f"{text[:longest]}..."
    if text.isprintable():
        return text
    return "".join(character if character.isprintable() else ascii(character)[1:-1] for character in text)
