"""An EPP client for tests. It usually plays a second registrar, beside the client under test."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Literal, Self
from xml.sax.saxutils import escape, quoteattr

from simulator.epp.namespaces import (
    ALLOCATION_TOKEN,
    CHARGE,
    EPP,
    NAMESTORE,
    PREFIXES,
    PRICING,
    SECURE_AUTH_INFO,
    meant_by,
)
from simulator.registry.credentials.auth_info import DEFAULT_AUTH_INFO
from simulator.testing.connection import Connection, Response
from simulator.testing.control import Control, SimulatorError

Kind = Literal["domain", "contact", "host"]
TransferOp = Literal["request", "query", "approve", "reject", "cancel"]
Amount = str | int | float | Decimal

AUTH_INFO = DEFAULT_AUTH_INFO


class Client:
    """A logged-in session. A refusal is a Response like any other: look at its `code`, or call its `expect`.

    If the registry has ended the session, as a reset does, the next command opens another.
    """

    def __init__(
        self, control: Control, client: str | None, registry: str | None, certificate: tuple[str, str] | None = None
    ) -> None:
        self._control, self._client, self._registry, self._certificate = control, client, registry, certificate
        self._connection: Connection | None = None
        self._session()

    @property
    def greeting(self) -> Response:
        return self._session().greeting

    def send(self, frame: bytes | str) -> Response:
        """Send a whole frame, unchanged."""
        session = self._session()
        if wanted := session.unselected(frame):
            self.close()
            session = self._session([*session.objects, *wanted])
        return self._send(session, frame)

    def command(self, content: str) -> Response:
        """Wrap `content` in <epp> and <command>, send it, and return the response."""
        return self.send(self._session().renamed(_frame(content)))

    def check(self, *names: str, kind: Kind = "domain", token: str | None = None) -> Response:
        return self._run(
            kind, "check", names[0] if names else "", "".join(_identity(kind, name) for name in names), _token(token)
        )

    def available(self, name: str, *, kind: Kind = "domain") -> bool:
        answer = self.check(name, kind=kind).expect(1000).elements("cd")[0]  # An extension may have its own after it.
        return answer[0].get("avail") in ("1", "true")

    def info(self, name: str, auth_info: str | None = None, *, kind: Kind = "domain") -> Response:
        return self._run(kind, "info", name, _identity(kind, name) + _authorization(auth_info))

    def create(
        self,
        name: str,
        *,
        years: int | None = None,
        nameservers: Sequence[str] = (),
        registrant: str | None = None,
        contacts: Mapping[str, str] | None = None,
        auth_info: str | None = None,
        organization: str | None = None,
        token: str | None = None,
        fee: Amount | None = None,
        extension: str = "",
    ) -> Response:
        """A domain. `contacts` maps roles to ids, `organization` is a .br holder, and `extension` is XML.

        Unless one is given, the authInfo is that of a scenario's objects, or empty where the greeting announces
        RFC 9154.
        """
        if auth_info is None:
            auth_info = "" if SECURE_AUTH_INFO in self.greeting.texts("extURI") else self._auth_info()
        content = _identity("domain", name) + _period(years) + self._name_servers(nameservers)
        content += _text("registrant", registrant) + _roles(contacts) + _authorization(auth_info)
        if organization is not None:
            extension += f'<create xmlns="{PREFIXES["brdomain"]}">{_text("organization", organization)}</create>'
        return self._run("domain", "create", name, content, extension + _token(token) + self._fee("create", fee, years))

    def update(
        self,
        name: str,
        *,
        add_nameservers: Sequence[str] = (),
        remove_nameservers: Sequence[str] = (),
        add_contacts: Mapping[str, str] | None = None,
        remove_contacts: Mapping[str, str] | None = None,
        add_addresses: Sequence[str] = (),
        remove_addresses: Sequence[str] = (),
        add_statuses: Sequence[str] = (),
        remove_statuses: Sequence[str] = (),
        registrant: str | None = None,
        new_name: str | None = None,
        email: str | None = None,
        auth_info: str | None = None,
        kind: Kind = "domain",
        fee: Amount | None = None,
        extension: str = "",
    ) -> Response:
        """The addresses and `new_name` are a host's, `email` is a contact's, and `extension` is XML."""
        added = self._name_servers(add_nameservers) + _roles(add_contacts) + _addresses(add_addresses)
        removed = self._name_servers(remove_nameservers) + _roles(remove_contacts) + _addresses(remove_addresses)
        changed = _text("registrant", registrant) + _text("name", new_name) + _text("email", email)
        parts = {
            "add": added + _statuses(add_statuses),
            "rem": removed + _statuses(remove_statuses),
            "chg": changed + _authorization(auth_info),
        }
        content = "".join(_element(tag, part) for tag, part in parts.items() if part)
        if not content and extension and kind == "domain":  # RFC 3915 §4.2.5: a restore needs an empty element.
            content = "<chg/>"
        return self._run(kind, "update", name, _identity(kind, name) + content, extension + self._fee("update", fee))

    def renew(
        self,
        name: str,
        years: int | None = None,
        *,
        current_expiry: date | str | None = None,
        fee: Amount | None = None,
    ) -> Response:
        """Renew a domain.

        Without `current_expiry`, an <info> is sent first to find the expiry date. If that <info> is refused, its
        response is returned.
        """
        if current_expiry is None:
            found = self.info(name)
            if not found.ok:
                return found
            current_expiry = found.text("exDate")
        expiry = _text("curExpDate", str(current_expiry or "")[:10])
        content = _identity("domain", name) + expiry + _period(years)
        return self._run("domain", "renew", name, content, self._fee("renew", fee, years))

    def delete(self, name: str, *, kind: Kind = "domain") -> Response:
        return self._run(kind, "delete", name, _identity(kind, name))

    def transfer(
        self,
        name: str,
        op: TransferOp = "request",
        auth_info: str | None = None,
        *,
        years: int | None = None,
        kind: Kind = "domain",
        token: str | None = None,
        fee: Amount | None = None,
    ) -> Response:
        auth_info = self._auth_info() if auth_info is None and op == "request" else auth_info
        content = _identity(kind, name) + _period(years) + _authorization(auth_info)
        return self._run(kind, "transfer", name, content, _token(token) + self._fee("transfer", fee, years), op=op)

    def request_transfer(
        self,
        name: str,
        auth_info: str | None = None,
        *,
        years: int | None = None,
        kind: Kind = "domain",
        token: str | None = None,
        fee: Amount | None = None,
    ) -> Response:
        return self.transfer(name, "request", auth_info, years=years, kind=kind, token=token, fee=fee)

    def query_transfer(self, name: str, auth_info: str | None = None, *, kind: Kind = "domain") -> Response:
        return self.transfer(name, "query", auth_info, kind=kind)

    def approve_transfer(self, name: str, *, kind: Kind = "domain") -> Response:
        return self.transfer(name, "approve", kind=kind)

    def reject_transfer(self, name: str, *, kind: Kind = "domain") -> Response:
        return self.transfer(name, "reject", kind=kind)

    def cancel_transfer(self, name: str, *, kind: Kind = "domain") -> Response:
        return self.transfer(name, "cancel", kind=kind)

    def poll(self) -> Response:
        return self.command('<poll op="req"/>')

    def ack(self, message: Response | str | int) -> Response:
        """`message` is the reply to a poll, or a message's id."""
        message_id = message.message_id if isinstance(message, Response) else str(message)
        if message_id is None:
            raise SimulatorError("this reply holds no message to acknowledge")
        return self.command(f'<poll op="ack" msgID={quoteattr(message_id)}/>')

    def close(self) -> None:
        """Log out."""
        if self._connection is not None:
            with suppress(SimulatorError):
                self._connection.command("<logout/>")
        self.hang_up()

    def hang_up(self) -> None:
        """Close the connection without a word."""
        if self._connection is not None:
            self._connection.close()
            self._connection = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def _session(self, wanted: Sequence[str] = ()) -> Connection:
        if self._connection is not None and self._connection.has_ended():
            self.hang_up()
        if self._connection is None:
            connection = Connection(self._control, self._registry, self._certificate)
            try:
                connection.login(self._client, wanted)
            except BaseException:
                connection.close()
                raise
            self._connection = connection
        return self._connection

    def _send(self, session: Connection, frame: bytes | str) -> Response:
        try:
            return session.send(frame)
        except BaseException:
            self.hang_up()  # a late reply would be taken for that of the next command
            raise

    def _auth_info(self) -> str:
        """The default authInfo of a scenario's objects, which fits this registry's policy."""
        return str(self._session().settings["default_auth_info"])

    def _fee(self, verb: str, amount: Amount | None, years: int | None = None) -> str:
        """State the amount in the registry's currency, and in the newest version that the greeting offers."""
        if amount is None:
            return ""
        session = self._session()
        offered = {*session.greeting.texts("extURI")} & {*session.settings["extensions"]}
        version = next((each for each in PRICING if each in offered), None)
        if version is None:
            raise SimulatorError(f"the registry {session.registry} offers no fee extension, so no fee can be stated")
        written = amount if isinstance(amount, str) else f"{Decimal(str(amount)):f}"
        if version == CHARGE:
            return _agreement(verb, f"{Decimal(written) / years:f}" if years else written)
        currency = _text("currency", session.settings["prices"]["currency"])
        return _element(verb, currency + _text("fee", written), xmlns=version)

    def _run(self, kind: Kind, verb: str, name: str, content: str, extension: str = "", **attributes: str) -> Response:
        session = self._session()
        if kind != "contact" and NAMESTORE not in extension:
            extension += session.routing(name)
        body = _element(verb, _element(verb, content, xmlns=PREFIXES[kind]), **attributes)
        return self._send(
            session, session.renamed(_frame(body + (_element("extension", extension) if extension else "")))
        )

    def _name_servers(self, names: Sequence[str]) -> str:
        if not names:
            return ""
        names = _several(names)
        session = self._session()
        if PREFIXES["host"] in map(
            session.renaming.ours, map(meant_by, session.greeting.texts("objURI"))
        ):  # RFC 5731 §1.1
            return _element("ns", "".join(_text("hostObj", name) for name in names))
        return _element("ns", "".join(_element("hostAttr", _text("hostName", name)) for name in names))


def _frame(content: str) -> str:
    return f'<epp xmlns="{EPP}"><command>{content}</command></epp>'


def _element(name: str, content: str, **attributes: str) -> str:
    written = "".join(f" {key}={quoteattr(value)}" for key, value in attributes.items())
    return f"<{name}{written}>{content}</{name}>"


def _text(name: str, value: str | None, **attributes: str) -> str:
    return "" if value is None else _element(name, escape(value), **attributes)


def _identity(kind: Kind, name: str) -> str:
    return _text("id" if kind == "contact" else "name", name)


def _several(values: Sequence[str]) -> Sequence[str]:
    return [values] if isinstance(values, str) else values


def _roles(contacts: Mapping[str, str] | None) -> str:
    return "".join(_text("contact", contact, type=role) for role, contact in (contacts or {}).items())


def _addresses(addresses: Sequence[str]) -> str:
    return "".join(_text("addr", each, ip="v6" if ":" in each else "v4") for each in _several(addresses))


def _statuses(statuses: Sequence[str]) -> str:
    return "".join(_element("status", "", s=status) for status in _several(statuses))


def _period(years: int | None) -> str:
    return "" if years is None else _text("period", str(years), unit="y")


def _agreement(verb: str, rate: str) -> str:
    """charge-1.0 states the price of one year. The only update that it prices is a restore."""
    named = {"name": "restore"} if verb == "update" else {}
    amount = _element("amount", escape(rate), command=verb, **named)
    return _element(
        "agreement", _element("set", _text("category", "premium") + _text("type", "price") + amount), xmlns=CHARGE
    )


def _token(token: str | None) -> str:
    return _text("allocationToken", token, xmlns=ALLOCATION_TOKEN)


def _authorization(password: str | None) -> str:
    return "" if password is None else _element("authInfo", _text("pw", password))
