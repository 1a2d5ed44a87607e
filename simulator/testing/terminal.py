"""Clients' text, made fit for a terminal or a report."""


def printable(text: str, longest: int = 2000) -> str:
    """Return the text as one line, with control characters escaped so that the terminal does not act on them."""
    text = text if len(text) <= longest else f"{text[:longest]}..."
    if text.isprintable():
        return text
    return "".join(character if character.isprintable() else ascii(character)[1:-1] for character in text)
