"""Gives each exchange its session, and each session its registrar."""

from collections import Counter, OrderedDict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

from simulator.progress import counted
from simulator.recordings.exchanges import Exchange
from simulator.recordings.findings import Findings
from simulator.recordings.pairing.pairs import REPEAT, Pair
from simulator.recordings.pairing.spool import Spool
from simulator.recordings.pairing.writers import Writer, labels_of

_MOST_OPEN = 200
_MOST_OBJECTS = 20_000
_SHORTEST_TIMEOUT = 5  # seconds
_LOGIN_FOLLOWS = 10  # seconds, and twice as many frames, after its greeting
_ASKER_IN_TRANSFER = {"request": "reID", "cancel": "reID", "approve": "acID", "reject": "acID"}
_FOR_SPONSORS = ("update", "renew", "delete")


@dataclass(eq=False)
class _Session:
    id: int
    writer: Writer
    last: Pair
    state: Literal["greeted", "logged in", "found open"]
    login: str | None = None
    shown_as: Counter[str] = field(default_factory=Counter)  # what replies call its registrar
    held: Pair | None = None  # What follows decides whether this one counts.

    @property
    def is_broken(self) -> bool:
        return self.last.reply is None


class Sessions:
    def __init__(self, keys: list[str], findings: Findings) -> None:
        self._keys, self._findings = keys, findings
        self._open: list[_Session] = []  # The one that was used last is last.
        self._count = self._guesses = self._total = 0
        self._exchanges = Spool[Exchange]()
        self._names = Spool[tuple[str | None, str | None]]()  # the login and the shown name, by session
        self._logins: set[str] = set()
        self._shown: dict[str, Counter[str]] = {}  # A registry may show another id on objects than the login's.
        self._sponsors = OrderedDict[str, str]()
        self._creators = OrderedDict[str, _Session]()

    def read(self, pairs: Iterable[Pair]) -> None:
        for pair in pairs:
            self._total += 1
            labels = labels_of(pair)
            self._add(pair, self._session_of(pair, tuple(map(labels.get, self._keys))))
            if len(self._open) > _MOST_OPEN:
                self._close(self._open[0])
        for session in self._open[:]:
            self._close(session)
        if self._guesses:
            self._findings.note(
                f"Sessions of several registrars overlap, and nothing tells them apart. The registrar of "
                f"{self._guesses:,} commands is a guess: log a connection's id, or use `eppsim record`."
            )

    def exchanges(self) -> Iterator[Exchange]:
        known = OrderedDict[object, tuple[int, str | None]]()
        count = 0
        for exchange in counted(self._exchanges.read(), "Going through the exchanges", self._total):
            if exchange.session not in known:
                count += 1
                known[exchange.session] = count, self._registrar(*next(self._names.read(int(exchange.session or 0))))
            known.move_to_end(exchange.session)
            exchange.session, client = known[exchange.session]
            exchange.client = exchange.client or client
            if len(known) > _MOST_OBJECTS:
                known.popitem(last=False)
            yield exchange

    def _registrar(self, login: str | None, shown: str | None) -> str | None:
        """Without a login, it is whom the replies show, or else the log's only registrar."""
        if login or shown:
            return login or self._login_of(shown or "")
        everyone = self._logins | set(map(self._login_of, self._shown))
        return everyone.pop() if len(everyone) == 1 else None

    def _login_of(self, shown: str) -> str:
        logins = self._shown.get(shown)
        return logins.most_common(1)[0][0] if logins and shown not in self._logins else shown

    def _session_of(self, pair: Pair, writer: Writer) -> _Session:
        if pair.verb == "connect":
            return self._start(pair, writer, "greeted")
        own = [each for each in self._open if each.writer == writer or _may_be_one(each.writer, writer)]
        greeted = [each for each in own if each.state == "greeted"]
        working = [each for each in own if each.state != "greeted"]
        fresh = [each for each in greeted if _has_just_begun(each, pair)]
        real = [each for each in fresh if not each.held]
        if pair.verb == "login" and (pair.code != 2002 or not working):
            older = [each for each in greeted[::-1] if not each.held]
            return next(iter(real + fresh + older + greeted[::-1]), None) or self._start(pair, writer, "greeted")
        is_early = pair.code == 2002 or (pair.verb == "hello" and bool(own) and own[-1] in real)
        if greeted and (not working or (real and is_early and pair.verb != "login")):
            return (real or greeted)[-1]
        return self._likeliest(pair, working) if working else self._start(pair, writer, "found open")

    def _likeliest(self, pair: Pair, sessions: list[_Session]) -> _Session:
        if len(sessions) == 1:
            return sessions[0]
        asker, name = self._asker(pair), next(iter(pair.first.names), "")
        creator = self._creators.get(name)

        def fit(session: _Session) -> tuple[bool, ...]:
            is_asker = asker is not None and (asker in session.shown_as or self._login_of(asker) == session.login)
            is_free = session.last.reply is not None and session.last.reply.number < pair.first.number
            owns = (
                pair.has_succeeded
                and pair.verb in _FOR_SPONSORS
                and creator is not None
                and creator.login == session.login
            )
            return not session.is_broken, is_asker or (owns and not asker), is_free

        best = max(map(fit, sessions))
        equals = [each for each in sessions if fit(each) == best]
        self._guesses += len({each.login for each in equals}) > 1
        return equals[-1]

    def _asker(self, pair: Pair) -> str | None:
        """The registrar that must have sent this command, as the replies name it."""
        command, reply = pair
        if not (command and reply and pair.has_succeeded):
            return None
        if command.verb == "transfer":
            return reply.registrars.get(_ASKER_IN_TRANSFER.get(command.op, ""))
        if command.verb == "info" and reply.has_auth_info and not command.has_auth_info:
            return reply.registrars.get("clID")  # RFC 5731, section 3.1.2: only the sponsor is told the authInfo.
        return self._sponsors.get(command.names[0]) if command.verb in _FOR_SPONSORS and command.names else None

    def _start(self, pair: Pair, writer: Writer, state: Literal["greeted", "found open"]) -> _Session:
        self._count += 1
        self._open.append(_Session(self._count, writer, pair, state))
        return self._open[-1]

    def _add(self, pair: Pair, session: _Session) -> None:
        self._release(session, pair)
        if pair.reply is None or (pair.command is None and pair.reply.is_repeat):
            session.held = pair
        else:
            self._keep(pair, session)
        session.last = pair
        session.writer = tuple(
            ours or theirs for ours, theirs in zip(session.writer, map(labels_of(pair).get, self._keys), strict=True)
        )
        self._open.remove(session)
        self._open.append(session)
        if pair.verb == "login" and pair.has_succeeded:
            session.state, session.login = "logged in", pair.first.registrars.get("clID")
            self._logins.update(filter(None, [session.login]))
        elif session.state == "greeted" and pair.has_succeeded:
            session.state = "found open"  # The log leaves logins out.
        self._learn(pair, session)
        if (pair.verb == "logout" and pair.has_succeeded) or pair.code >= 2500:
            self._close(session)

    def _learn(self, pair: Pair, session: _Session) -> None:
        if asker := self._asker(pair):
            self._show(session, asker)
        if not (pair.reply and pair.reply.names and pair.has_succeeded):
            return
        name, named = pair.reply.names[0], pair.reply.registrars
        if pair.verb == "create":
            self._creators[name] = session
            self._sponsors.pop(name, None)
        elif pair.verb == "transfer":
            self._sponsors.pop(name, None)
            self._creators.pop(name, None)
        elif pair.verb == "info" and "clID" in named:
            self._sponsors[name] = named["clID"]
            if creator := self._creators.pop(name, None):
                self._show(creator, named.get("crID", named["clID"]))
        for objects in (self._sponsors, self._creators):
            if len(objects) > _MOST_OBJECTS:
                objects.popitem(last=False)

    def _show(self, session: _Session, name: str) -> None:
        session.shown_as[name] += 1
        self._shown.setdefault(name, Counter()).update(filter(None, [session.login]))

    def _release(self, session: _Session, following: Pair | None) -> None:
        held, session.held = session.held, None
        if held is None:
            return
        if held.command is None and following is None:  # Two connections may be greeted alike, but then both go on.
            self._findings.leave_out(held.first.source, held.first.line, REPEAT)
        elif held.command and following and self._was_not_sent(held, following, session):
            reason = "a command that seems never to have been sent: the session went on at once without its reply"
            self._findings.leave_out(held.first.source, held.first.line, reason)
        else:
            self._keep(held, session)

    def _was_not_sent(self, held: Pair, following: Pair, session: _Session) -> bool:
        rivals = [each for each in self._open if each.writer == session.writer and each.state != "greeted"]
        is_alone = all(each is session or each.is_broken for each in rivals)
        is_at_once = following.first.seconds_after(held.first) < _SHORTEST_TIMEOUT
        return session.state == "logged in" and is_alone and is_at_once and following.reply is not None

    def _keep(self, pair: Pair, session: _Session) -> None:
        first, (command, reply) = pair.first, pair
        time = first.time or (reply.time if reply else None)
        tried = first.registrars.get("clID") if pair.verb == "login" else None
        frames = (command.xml if command else None, reply.xml if reply else None)
        self._exchanges.add(Exchange(first.source, first.line, time, session.id, tried, *frames), major=first.number)

    def _close(self, session: _Session) -> None:
        self._release(session, None)
        self._open.remove(session)
        shown = session.shown_as.most_common(1)[0][0] if session.shown_as else None
        self._names.add((session.login, shown), session.id)
        session.last = Pair(None, None)  # It may be remembered as an object's creator, without its frames.


def _may_be_one(first: Writer, second: Writer) -> bool:
    """A greeting has no clTRID, and its line may lack other labels too."""
    return all(ours == theirs or None in (ours, theirs) for ours, theirs in zip(first, second, strict=True))


def _has_just_begun(session: _Session, pair: Pair) -> bool:
    last = session.last.first
    return pair.first.seconds_after(last) <= _LOGIN_FOLLOWS and pair.first.number - last.number <= 2 * _LOGIN_FOLLOWS
