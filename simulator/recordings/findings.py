"""What a reading of a log has found, and what it has left out."""

from collections import Counter
from dataclasses import dataclass, field


@dataclass
class Findings:
    exchanges: int = 0
    left_out: Counter[str] = field(default_factory=Counter)
