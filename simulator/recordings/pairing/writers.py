"""Learns which of a log's labels tell its sessions apart: a process, a thread, a file or part of a clTRID.

No label is known by name. The right ones are those by which the log falls into dialogues that EPP allows.
"""

import re
from collections import Counter
from collections.abc import Sequence

from simulator.recordings.pairing.pairs import Pair
from simulator.recordings.pairing.sightings import FILE, Labels

SAMPLE = 3000  # pairs
Writer = tuple[str | None, ...]

_TRID = "clTRID "
_MOST_LABELS = 30
_USUAL_SESSIONS = 16  # that are open when a log begins
_ID_KEY = re.compile(r"(?i)(conn|sess|thread|pid|proc|worker|sock|fd).*=")


def labels_of(pair: Pair) -> Labels:
    """Those on which a command and its reply agree."""
    labels = dict(pair.first.labels)
    if pair.command and pair.reply:
        labels = {key: value for key, value in labels.items() if pair.reply.labels.get(key, value) == value}
    if trid := pair.first.client_trid:
        *parts, last = re.split(r"[-_.:/#]", trid)
        labels |= {f"{_TRID}{place}": part for place, part in enumerate([*parts[:4], last.rstrip("0123456789")])}
    return labels


def telling_labels(pairs: Sequence[Pair]) -> list[str]:
    labelled = [(pair, labels_of(pair)) for pair in pairs]
    commands = [labels for pair, labels in labelled if pair.command]
    counts = Counter(key for labels in commands for key in labels)
    keys = [key for key, count in counts.most_common(_MOST_LABELS) if count >= 0.8 * len(commands)]
    values = {key: {labels[key] for labels in commands if key in labels} for key in keys}
    keys = [key for key in keys if len(values[key]) <= max(counts[key] / 2, 2)]
    ids = {key for key in keys if _is_an_id(key, values[key], pairs)}
    chosen: list[str] = []
    least = _oddities(labelled, chosen, ids)
    useful = [key for key in keys if key in ids or len(values[key]) > 1]
    for key in sorted(useful, key=lambda each: _oddities(labelled, [each], ids)):
        oddities = _oddities(labelled, [*chosen, key], ids)
        if oddities < least or (oddities == least and key in ids):
            chosen.append(key)
            least = oddities
    return chosen


def _is_an_id(key: str, values: set[str], pairs: Sequence[Pair]) -> bool:
    """It is named as one, or is a number that a command and its reply repeat on lines of their own."""
    if key == FILE or key.startswith(_TRID):
        return False
    repeated = sum(
        bool(command and reply and key in reply.labels and command.line != reply.line and not reply.row)
        for command, reply in pairs
    )
    is_a_number = sum(bool(re.search(r"\d", each)) for each in values) > len(values) / 2
    is_an_object = any(name in values for pair in pairs for name in pair.first.names)
    return bool(_ID_KEY.search(key)) or (is_a_number and not is_an_object and repeated > len(pairs) / 3)


def _oddities(labelled: list[tuple[Pair, Labels]], keys: list[str], ids: set[str]) -> float:
    """How often the dialogues would break the usual order, if each writer were one connection at a time."""
    logged_in: dict[Writer, bool] = {}
    busy_until: dict[Writer, int] = {}
    odd = unopened = 0
    for pair, labels in labelled:
        if pair.verb in ("connect", "hello") or not pair.reply or pair.code == 2002:
            continue
        writer = tuple(map(labels.get, keys))
        odd += pair.first.number < busy_until.get(writer, 0)
        busy_until[writer] = pair.reply.number
        if pair.verb == "login":
            odd += logged_in.get(writer, False)
            logged_in[writer] = pair.has_succeeded
        else:
            unopened += writer not in logged_in
            odd += not logged_in.get(writer, True)
            logged_in[writer] = pair.verb != "logout"
    return odd + max(unopened - (_USUAL_SESSIONS if ids.issuperset(keys) else 1), 0) * 0.75
