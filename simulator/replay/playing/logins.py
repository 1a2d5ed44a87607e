"""Who is logged in, and with which password."""

from msgspec.structs import replace

from simulator.recordings.secrets import is_masked
from simulator.registry.registry import Registry
from simulator.replay.playing.frames import Heard, below, text
from simulator.replay.playing.seats import USUAL_PASSWORD, Seats
from simulator.replay.playing.survey import session_key

NOT_LOGGED_IN = 2002
WRONG_CREDENTIALS = (2200, 2501)
WRONG_SECRET = "it says that a masked secret is wrong"


class Logins:
    """A failed login counts against its connection, so what a login shows is taken over before it is played."""

    def __init__(self, registry: Registry, seats: Seats) -> None:
        self._registry, self._seats = registry, seats
        self._with_password: set[str] = set()
        self._just_greeted: object = None  # the last session that opened. We have seen whether it logged in.
        self._presumed: set[object] = set()

    def prepare(self, heard: Heard) -> str:
        """Returns why the exchange is given, if it is."""
        exchange, key = heard.exchange, session_key(heard.exchange)
        if exchange.request is None:
            self._seats.close(exchange)
            self._just_greeted = key
        if not heard.verb:
            return ""
        if key in self._presumed and heard.code == NOT_LOGGED_IN and heard.verb != "login":
            self._seats.close(exchange)
        self._presumed.discard(key)
        if heard.verb == "login" and heard.code != NOT_LOGGED_IN:
            return self._before_login(heard)
        is_in = heard.verb == "login" or heard.code != NOT_LOGGED_IN
        if is_in and self._seats.of(exchange).client is None and (heard.code < 2000 or key != self._just_greeted):
            self._seats.log_in(exchange)
            self._presumed.update(() if heard.succeeded else (key,))
        return ""

    def doubt(self) -> None:
        """We disagree about a login, so the next reply says whether the session is logged in."""
        self._just_greeted = None

    def _before_login(self, heard: Heard) -> str:
        seats, registrars = self._seats, self._registry.registrars
        name = text(heard.action, "clID")
        if seats.of(heard.exchange).client is not None and (heard.succeeded or heard.code in WRONG_CREDENTIALS):
            seats.close(heard.exchange)  # The log does not show that the client had reconnected.
        if not heard.succeeded and registrars.logging_in_as(name) is None and not is_masked(name):
            return ""
        account = seats.account(name)
        password = "".join(map(text, below(heard.command, "pw")[-1:]))  # The last is that of RFC 8807, if it is used.
        is_new = account.id not in self._with_password and heard.code not in WRONG_CREDENTIALS
        if is_masked(password):
            registrars.save(replace(account, password=USUAL_PASSWORD))
            self._with_password.discard(account.id)
        elif heard.succeeded:
            self._with_password.add(account.id)
        is_full = heard.succeeded and registrars.sessions[account.id] >= self._registry.policy.max_sessions
        if is_full:
            seats.close_oldest(account.id)
        if is_new and not is_masked(password) and password != account.password:
            registrars.save(replace(account, password=password))
            return "it shows the registrar's password"
        if is_masked(password) and heard.code in WRONG_CREDENTIALS:
            return WRONG_SECRET
        return "it shows that an earlier session had ended" if is_full else ""
