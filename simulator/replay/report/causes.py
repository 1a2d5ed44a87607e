"""Differences that have one cause, whatever the names in them, and the keys that govern that cause."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from simulator.epp.reading import Element
from simulator.registry.policy import Policy
from simulator.replay.leeway import PUNCTUATION
from simulator.replay.outcomes import Difference, Level, Outcome
from simulator.replay.report.discretion import WITHHELD, Discretion

Json = dict[str, Any]
MOST_LINES = 5
_PARTICULAR = re.compile(r"[0-9@*]|\w[.:]\w")  # a number, a time, an address, an id or a domain name
_KIND = re.compile(r"\[@(name|type)='[^']*']")
_CHOICES = re.compile(r".*(/@(s|type|avail|flag|paResult|lang|unit|refundable)|[sS]tatus|:currency|:class)")
_KEYS_BY_PATH = (
    (r"msgQ/@id|msgQ/msg\[\w*]", "poll_style"),
    (r"msgQ", "poll_style.order"),
    (r"result/msg/@lang", "reply_style.lang"),
    (r"result/msg", "success_messages"),
    (r"result/extValue.*", "reply_style.explanation"),
    (r"result/value.*", "refusals"),
    (r"resData/\w+:chkData/\w+:cd/\w+:reason", "check_reasons"),
    (r"greeting/svID", "server_id"),
    (r"greeting/dcp.*", "data_policy"),
    (r"greeting/svcMenu/lang", "languages"),
    (r"greeting/svcMenu/objURI.*", "object_services"),
    (r"greeting/svcMenu/svcExtension.*", "extensions"),
)
_TITLES = {
    "missing": "eppsim lacks {}",
    "extra": "only eppsim has {}",
    "date": "another day in {}",
    "time": "another time in {}",
    "letter_case": "other capitals in {}",
    "value": "another value in {}",
    "namespace": "another namespace for {}",
    "order": "another order within {}",
}


@dataclass
class Places:
    """How often something happened, and the first few places."""

    count: int = 0
    first: list[tuple[str, int]] = field(default_factory=list)  # file and line

    def add(self, outcome: Outcome) -> None:
        self.count += 1
        if len(self.first) < MOST_LINES:
            self.first.append((outcome.exchange.source, outcome.exchange.line))

    def as_json(self) -> Json:
        return {"count": self.count, "file": self.first[0][0], "line": self.first[0][1]}


@dataclass
class Cause:
    """A group of differences, told by the first of them. `places` counts exchanges."""

    outcome: Outcome
    difference: Difference
    theirs: str | None  # fit to be shown
    ours: str | None
    policy: Policy | None = None  # of the registry that was played against
    places: Places = field(default_factory=Places)
    commands: Counter[str] = field(default_factory=Counter)
    is_mixed: bool = False  # It takes whatever comes after the report has as many causes as it holds.

    @property
    def level(self) -> Level:
        return self.difference.level

    @property
    def title(self) -> str:
        each = self.difference
        if self.is_mixed:
            return "further causes, such as this one"
        if each.level == "code":
            return f"the registry answers {each.theirs}, and eppsim {each.ours}"
        path = _general_path(each).removeprefix("resData/")
        is_wording = each.level == "words" and each.way == "value" and not each.attribute
        return ("other words in {}" if is_wording else _TITLES[each.way]).format(path)

    @property
    def refusal(self) -> str | None:
        return _refusal_behind(self.outcome, self.difference)

    @property
    def keys(self) -> list[str]:
        """The keys under `policy` that govern our side."""
        refusal, each = self.outcome.refusal, self.difference
        if refusal and self.refusal and each.level == "code":
            both_refuse = (each.theirs or "").startswith("2")
            keys = [key for key in refusal.keys if not self.policy or hasattr(self.policy, key.partition(".")[0])]
            return [f"refusals.{refusal.name}.code", *keys] if both_refuse else keys
        if self.refusal:
            return [f"refusals.{self.refusal}.{'message' if each.path == 'result/msg' else 'also'}"]
        if self.outcome.rules and each.path == "result/msg":  # A rule has its own words.
            return []
        return [key for path, key in _KEYS_BY_PATH if re.fullmatch(path, each.path)][:1]

    @property
    def switch(self) -> str | None:
        """The check that, set to false, lets the command through."""
        refusal = self.outcome.refusal
        return f"checks.{refusal.name}" if self.level == "code" and refusal and refusal.when_off else None

    @property
    def advice(self) -> list[tuple[str, str]]:
        """Labelled lines that say where our side comes from."""
        lines = {
            "refusal": self.refusal,
            "keys": ", ".join(self.keys),
            "off": self.switch and f"checks: {{{self.refusal}: false}}",
            "rules": ", ".join(self.outcome.rules),
        }
        return [(label, text) for label, text in lines.items() if text]

    def as_json(self) -> Json:
        return self.places.as_json() | {
            "level": self.level,
            "way": self.difference.way,
            "path": self.difference.path,
            "title": self.title,
            "commands": dict(self.commands.most_common()),
            "theirs": self.theirs,
            "ours": self.ours,
            "refusal": self.refusal,
            "keys": self.keys,
            "switch": self.switch,
        }


def _general_path(difference: Difference) -> str:
    """A habit of the fee for a create is that of a renew's too. Only the kind of a lone element matters."""
    path = difference.path
    lone = path.rfind("/") if difference.way in ("missing", "extra") and not difference.attribute else len(path)
    return _KIND.sub("", path[:lone]) + path[lone:]


def _refusal_behind(outcome: Outcome, difference: Difference) -> str | None:
    """A habit of every reply, such as a `lang` or an `extValue`, is not one refusal's doing."""
    is_its_own = difference.level == "code" or difference.path in ("result/msg", "result")
    return outcome.refusal.name if outcome.refusal and is_its_own else None


def sides(outcome: Outcome, difference: Difference, discretion: Discretion) -> tuple[str | None, str | None]:
    """Both sides, fit to be shown. A code comes with its words, since they say why."""
    if difference.level != "code":
        return discretion.sides(difference)
    theirs, ours = _explanation(difference.their_element), _explanation(difference.our_element)
    if outcome.refusal:
        ours = str(outcome.refusal)
    return f"{difference.theirs} {discretion.prose(theirs)}", f"{difference.ours} {discretion.prose(ours)}"


def _explanation(reply: Element | None) -> str:
    result = None if reply is None else reply.find("*/{*}result")
    texts = () if result is None else (result.findtext("{*}msg"), result.findtext("{*}extValue/{*}reason"))
    return " ".join(": ".join(filter(None, texts)).split())


def cause_key(
    outcome: Outcome, difference: Difference, shown: tuple[str | None, str | None], discretion: Discretion
) -> tuple[object, ...]:
    """What differences of one cause have in common."""
    refusal = _refusal_behind(outcome, difference)
    key = (difference.level, difference.way, _general_path(difference), refusal)
    if difference.level == "code":
        codes = (difference.theirs, difference.ours)
        return (*key, *codes, _pattern(shown[0], discretion), None if refusal else outcome.command)
    if difference.way in ("namespace", "order") or (_CHOICES.fullmatch(difference.path) and None not in shown):
        return (*key, *shown)
    if difference.level == "words" and difference.way not in ("missing", "extra"):
        return (*key, _pattern(shown[0], discretion), None if refusal else _pattern(shown[1], discretion))
    return key


def _pattern(words: str | None, discretion: Discretion) -> tuple[str, ...]:
    """The words without those that belong to this one exchange."""
    quoted = {each.casefold() for each in discretion.quoted_in(words or "", "open")} | {WITHHELD.strip(PUNCTUATION)}
    cores = (word.strip(PUNCTUATION).casefold() for word in (words or "").split())
    return tuple(
        word for word, _ in groupby("" if each in quoted or _PARTICULAR.search(each) else each for each in cores)
    )
