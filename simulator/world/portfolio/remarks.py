"""What a portfolio's reader left out, changed or made up."""

_MOST_EXAMPLES = 5
_LONGEST_EXAMPLE = 80


class Remarks:
    """One line for each matter, however many rows it concerns."""

    def __init__(self) -> None:
        self._examples: dict[str, dict[str, None]] = {}
        self._in_full: set[str] = set()

    def add(self, matter: str, *examples: str, in_full: bool = False) -> None:
        if examples:
            self._examples.setdefault(matter, {}).update(dict.fromkeys(examples))
        if in_full:
            self._in_full.add(matter)

    def lines(self, source: str) -> list[str]:
        lines = []
        for matter, examples in self._examples.items():
            shown = list(examples)[: None if matter in self._in_full else _MOST_EXAMPLES]
            more = f" and {len(examples) - len(shown):,} more" if len(examples) > len(shown) else ""
            listed = ", ".join(" ".join(each[:_LONGEST_EXAMPLE].split()) for each in shown)
            lines.append(f"{source}: {matter}: {listed}{more}")
        return lines
