"""What the first part of a log tells of its registry and its registrars, before anything is played."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from statistics import median_low

from simulator.epp.namespaces import split_tag
from simulator.epp.reading import collapsed
from simulator.recordings.exchanges import Exchange
from simulator.registry.names import ascii_name, dns_name
from simulator.registry.refusals.codes import Refusal
from simulator.replay.playing.frames import Heard, below, child, children, id_in, kind_of, moment, text


@dataclass
class Survey:
    start: datetime | None = None
    greeting: str | None = None
    envelope: str = ""
    zones: dict[str, None] = field(default_factory=dict)
    objects: dict[str, None] = field(default_factory=dict)  # the namespaces in use, in the order of their appearance
    extensions: dict[str, None] = field(default_factory=dict)
    selections: dict[str, tuple[list[str], list[str]]] = field(default_factory=dict)  # by login name
    ids: dict[str, str] = field(default_factory=dict)  # By login name, the id that objects show. "" has no login.
    lags: list[timedelta] = field(default_factory=list)  # of the log's clock behind the server's
    has_host_attributes: bool = False
    registries: dict[str, None] = field(default_factory=dict)  # Only our own journal names them.

    @property
    def profile(self) -> str:
        if any(zone.rpartition(".")[2] == "br" for zone in self.zones) or self._uses("brdomain-", "brorg-"):
            return "br"
        return "enum" if any(zone.endswith("e164.arpa") for zone in self.zones) or self._uses(":e164") else "gtld"

    @property
    def lag(self) -> timedelta:
        """A client's clock may be some minutes off. More than that is a difference."""
        lag = median_low(self.lags or [timedelta()])
        return lag if timedelta(seconds=2) < abs(lag) <= timedelta(minutes=15) else timedelta()

    def _uses(self, *parts: str) -> bool:
        return any(part in uri for uri in (*self.objects, *self.extensions) for part in parts)


def surveyed(log: Iterable[Heard]) -> Survey:
    survey, names, owners = Survey(), dict[object, str](), dict[tuple[str, str], str]()
    for heard in log:
        exchange = heard.exchange
        survey.start = survey.start or exchange.time
        if exchange.registry:
            survey.registries[exchange.registry] = None
        if survey.greeting is None and child(exchange.received, "greeting") is not None:
            survey.greeting = exchange.response
        stamp = (
            moment(heard.data, "crDate") if heard.verb == "create" else moment(exchange.received, "greeting", "svDate")
        )
        if stamp and exchange.time:
            survey.lags.append(stamp - exchange.time)
        if not heard.succeeded or heard.action is None:
            continue
        if heard.verb == "login":
            names[session_key(exchange)] = name = text(heard.action, "clID")
            objects, extensions = (
                [collapsed(e.text) for e in below(heard.action, tag)] for tag in ("objURI", "extURI")
            )
            survey.selections.setdefault(name, (objects, extensions))
        name = names.get(session_key(exchange)) or exchange.client or ""
        survey.ids[name] = survey.ids.get(name) or _own_id(heard, name, owners)
        survey.zones |= dict.fromkeys(zones_shown(heard))
        _note_namespaces(survey, heard)
    return survey


def session_key(exchange: Exchange) -> object:
    """Two files may use one number. Without numbers, each registrar has one session."""
    return (exchange.source, exchange.registry, exchange.client if exchange.session is None else exchange.session)


def zones_shown(heard: Heard) -> list[str]:
    """A name that exists, or that could be registered, lies one label below a zone."""
    if not heard.succeeded or (heard.kind or kind_of(heard.data)) != "domain":
        return []
    if heard.verb == "check":
        names = [name for name, is_free, _ in heard.availability() if is_free]
    else:
        names = [id_in(heard.data) or heard.subject]
    zones = []
    for name in names:
        labels = name.lower().rstrip(".").split(".")[1:]
        while len(labels) > 2 and len(labels[0]) == 1 and labels[0].isdecimal():  # the digits of a number
            del labels[0]
        with suppress(Refusal):
            zones += [dns_name(ascii_name(".".join(labels)), fewest_labels=1)] if labels else []
    return zones


def _own_id(heard: Heard, name: str, owners: dict[tuple[str, str], str]) -> str:
    """The id on what the registrar has just changed, or asked for, is its own."""
    if heard.verb == "transfer":
        return text(heard.data, {"request": "reID", "approve": "acID", "reject": "acID"}.get(heard.op, "none"))
    subject = (heard.kind, (id_in(heard.data) or heard.subject).lower())
    if heard.verb in ("create", "update", "renew"):
        owners[subject] = name
    elif heard.verb == "info" and heard.data is not None:
        is_shown_the_secret = child(heard.data, "authInfo") is not None and child(heard.body, "authInfo") is None
        is_untransferred = child(heard.data, "trDate") is None and text(heard.data, "crID") == text(heard.data, "clID")
        if (owners.get(subject) == name and is_untransferred) or (is_shown_the_secret and not name):
            return text(heard.data, "clID")
    return ""


def _note_namespaces(survey: Survey, heard: Heard) -> None:
    assert heard.action is not None
    survey.envelope = survey.envelope or split_tag(heard.action.tag)[0]
    if heard.body is not None and heard.verb != "login":
        survey.objects[split_tag(heard.body.tag)[0]] = None
    for element in (*children(heard.asked_extension, "*"), *children(heard.extension, "*")):
        survey.extensions[split_tag(element.tag)[0]] = None
    if heard.kind == "domain" and (below(heard.body, "hostAttr") or below(heard.data, "hostAttr")):
        survey.has_host_attributes = True
