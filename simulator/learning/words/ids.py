"""The forms of svTRIDs, message ids and roids. A replay takes any id on trust, so they are read off the replies."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from itertools import pairwise, takewhile
from typing import NamedTuple

from msgspec import ValidationError, convert

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import habit
from simulator.learning.proposals import Proposal, learner
from simulator.registry.policy import Policy
from simulator.registry.policy.identifiers import check_form
from simulator.registry.policy.replies import RoidForm
from simulator.replay.playing.frames import id_in, kind_of, moment, text

_UUID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)
_UUID_MARK = "\0"
_FIELDS = re.compile(r"([A-Za-z0-9]+)")
_PER_SECOND = {"seconds": 1, "milliseconds": 1000, "microseconds": 1_000_000}
_DAY = 86_400  # A log's time may be in another zone than it says.
_FEWEST, _MOST_WEIGHED = 3, 100
_MESSAGE_FORMS = {"{number}": "number", "{number}-{year}": "number_and_year"}


class Id(NamedTuple):
    seen: Observation
    text: str
    made: datetime


@learner("words")
def form_of_transaction_ids(evidence: Evidence) -> Iterator[Proposal]:
    latest = evidence.observations[-_MOST_WEIGHED:]
    ids = [Id(seen, text(seen.theirs.response, "trID", "svTRID"), seen.time) for seen in latest]
    form, support = _form_of(ids, shortest=3)
    if form and form != evidence.policy.reply_style.transaction_ids:
        yield Proposal("policy.reply_style.transaction_ids", form, support, is_stated=True)


@learner("words")
def form_of_message_ids(evidence: Evidence) -> Iterator[Proposal]:
    queues = [(seen, seen.theirs.queue) for seen in evidence.of("poll") if seen.theirs.code == 1301]
    ids = [
        Id(seen, queue.get("id", ""), moment(queue, "qDate") or seen.time)
        for seen, queue in queues
        if queue is not None
    ]
    # Messages of one instant may be polled in any order.
    ids = sorted(ids[-_MOST_WEIGHED:], key=lambda each: (each.made, len(each.text), each.text))
    form, support = _form_of(ids, shortest=1, fewest=2)
    if form and form != evidence.policy.poll_style.id_form:
        yield Proposal("policy.poll_style.ids", _MESSAGE_FORMS.get(form, form), support, is_stated=True)


def _form_of(ids: list[Id], shortest: int, fewest: int = _FEWEST) -> tuple[str, list[Observation]]:
    """The ids are cut at their punctuation, and each field is told by what it does from one id to the next."""
    distinct = {each.text: each for each in ids if each.text}.values()
    pieces = {each.text: _FIELDS.split(_UUID.sub(_UUID_MARK, each.text)) for each in distinct}
    usual = habit(((each.seen, pieces[each.text][::2]) for each in distinct), fewest)
    if usual is None:
        return "", []
    alike = [each for each in distinct if each.seen in usual.support]
    columns = zip(*(pieces[each.text][1::2] for each in alike), strict=True)
    fields = [_field(column, [each.made for each in alike]) for column in columns]
    form = "".join(map("".join, zip(usual.value, [*fields, ""], strict=True))).replace(_UUID_MARK, "{uuid}")
    with suppress(ValueError):
        check_form(form, shortest)
        return form, usual.support
    return "", []


def _field(texts: Sequence[str], times: list[datetime]) -> str:
    if all(each == str(time.year) for each, time in zip(texts, times, strict=True)):
        return "{year}"
    if len(set(texts)) == 1 and not texts[0].isdecimal():
        return texts[0]
    start = _shared_start(texts)
    end = _shared_start([each[len(start) :][::-1] for each in texts])[::-1]
    return start + _varying([each[len(start) : len(each) - len(end)] for each in texts], times) + end


def _shared_start(texts: Sequence[str]) -> str:
    """Digits at its end may be those of a count that has not got further."""
    columns = takewhile(lambda column: len(set(column)) == 1, zip(*texts, strict=False))
    return "".join(column[0] for column in columns).rstrip("0123456789")


def _varying(texts: list[str], times: list[datetime]) -> str:
    width = min(max(map(len, texts)), 64)
    if not all(each.isdecimal() and len(each) <= width for each in texts):
        return f"{{{'HEX' if ''.join(texts).isupper() else 'hex'}:{width}}}"
    numbers = list(map(int, texts))
    for name, scale in _PER_SECOND.items():
        if all(abs(number / scale - time.timestamp()) < _DAY for number, time in zip(numbers, times, strict=True)):
            return f"{{{name}}}"
    if len(set(texts)) == 1:
        return texts[0]
    rises = sum(earlier < later for earlier, later in pairwise(numbers))
    if rises < 0.9 * (len(numbers) - 1) and width > 5:
        return f"{{digits:{width}}}"
    padded = [len(each) for each in texts if each.startswith("0")]
    return f"{{number:{min(padded)}}}" if padded else "{number}"


class Roid(NamedTuple):
    seen: Observation
    kind: str
    name: str
    text: str

    @property
    def zone(self) -> str:
        return self.name.rpartition(".")[2].replace("-", "").upper() if self.kind != "contact" else ""


@learner("words")
def form_of_roids(evidence: Evidence) -> Iterator[Proposal]:
    infos = evidence.of("domain:info", "host:info", "contact:info")
    shown = (Roid(seen, kind_of(data := seen.theirs.data), id_in(data), text(data, "roid")) for seen in infos)
    roids = list({(each.kind, each.text): each for each in shown if "-" in each.text and each.kind}.values())
    readings = {each: dict(_readings(each)) for each in roids[-_MOST_WEIGHED:]}
    counts = Counter(form for found in readings.values() for form in found)
    now = evidence.policy.roid_form
    form = max(counts, key=lambda each: (counts[each], each == now), default="")
    fitting = [each for each, found in readings.items() if form in found]
    if len(fitting) < 2 or 2 * len(fitting) <= len(readings):
        return
    settings: dict[str, object] = {"roid_form": form} | ({} if "-" in form else _suffix(fitting, evidence.policy))
    numbers = Counter(readings[each][form] for each in fitting)
    if form != "{name}" and max(numbers.values()) > 1:
        settings["roid_counter"] = "per_kind"
    for key, value in settings.items():
        if value != getattr(evidence.policy, key):
            yield Proposal(f"policy.{key}", value, [each.seen for each in fitting], is_stated=True)


def _readings(roid: Roid) -> Iterator[tuple[str, str]]:
    """Each form that may have given it, the likeliest first, with the count that it then holds."""
    local, _, suffix = roid.text.rpartition("-")
    if local == re.sub("[^A-Za-z0-9]", "_", roid.name):
        yield "{name}", local
    words = {"{kind}": roid.kind.upper(), "{zone}": roid.zone, "{initial}": roid.kind[0].upper()}
    for count, digits in (("{number}", "[0-9]+"), ("{hex}", "[0-9A-F]+")):
        found = [each.span() for each in re.finditer(digits, local)]
        # A hexadecimal count may stand next to an initial that looks like one of its digits.
        spans = [span for start, end in found for span in ((start + 1, end), (start, end - 1), (start, end))]
        for start, end in (span for span in (found if count == "{number}" else spans) if span[0] < span[1]):
            for before in _around(local[:start], words):
                forms = (before + count + after for after in _around(local[end:], words))
                yield from ((form, local[start:end]) for form in forms if _is_a_roid_form(form))
        if re.fullmatch(digits, suffix) and _is_a_roid_form(f"{local}-{count}"):
            yield f"{local}-{count}", suffix


def _around(part: str, words: dict[str, str]) -> list[str]:
    named = "_".join(
        next((name for name, word in words.items() if word and word == each), each) for each in part.split("_")
    )
    return list(dict.fromkeys((named, part)))


def _is_a_roid_form(form: str) -> bool:
    try:
        return bool(convert(form, RoidForm))
    except ValidationError:
        return False


def _suffix(roids: list[Roid], policy: Policy) -> dict[str, object]:
    suffixes = {each: each.text.rpartition("-")[2] for each in roids}
    domains = [each for each in roids if each.kind == "domain"]
    is_the_zone = bool(domains) and all(suffixes[each] == each.zone[:8] for each in domains)
    is_the_zone &= policy.zone_as_roid_suffix or len(set(suffixes.values())) > 1
    usual = habit((each.seen, suffixes[each]) for each in roids if not (is_the_zone and each.kind == "domain"))
    settings: dict[str, object] = {"zone_as_roid_suffix": is_the_zone} if domains else {}
    return settings | ({"roid_suffix": usual.value} if usual and re.fullmatch("[A-Za-z0-9]{1,8}", usual.value) else {})
