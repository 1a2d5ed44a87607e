"""The state as the control API shows it. These keys are public: add to them, never rename."""

from collections.abc import Iterable
from decimal import Decimal
from functools import cache, partial
from typing import Any

from simulator.clock import Clock, Event
from simulator.documents.decoding import plain
from simulator.registry import refusals
from simulator.registry.billing.statements import Transaction
from simulator.registry.credentials.tokens import Token
from simulator.registry.domains.outcomes import Outcome
from simulator.registry.domains.pending import PendingDomain
from simulator.registry.launch.phases import Phase
from simulator.registry.launch.rules import label_of
from simulator.registry.maintenance.objects import PlannedWindow
from simulator.registry.messages import Message
from simulator.registry.names import unicode_name
from simulator.registry.objects.base import RegistryObject
from simulator.registry.objects.repository import Repository
from simulator.registry.registrars import ACCOUNT_AMOUNTS, Registrar
from simulator.registry.registry import Registry
from simulator.timespec import EARLIEST
from simulator.world.details import Json, Listing, iso, shown_by
from simulator.world.profiles import PROFILES
from simulator.world.spellings import searchable, spellings


def show_clock(clock: Clock) -> Json:
    return {"now": iso(clock.now), "rate": int(clock.rate) if clock.rate == int(clock.rate) else clock.rate}


def show_event(event: Event) -> Json:
    return {
        "time": iso(event.time),
        "event": event.name,
        "registry": event.registry,
        "kind": event.kind,
        "id": event.id,
    }


def show_phase(phase: Phase) -> Json:
    return {
        "phase": phase.id.kind,
        "name": phase.id.name,
        "from": None if phase.starts == EARLIEST else iso(phase.starts),
        "until": iso(phase.ends),
        "applications": phase.takes_applications,
        "marks": phase.needs_mark,
        "notices": phase.needs_notice,
    }


def show_window(window: PlannedWindow) -> Json:
    times = {"from": window.start, "until": window.until, "created": window.created, "updated": window.updated}
    about = dict.fromkeys(window.about.__struct_fields__) | plain(window.about)
    return {"id": window.id, **{key: iso(time) for key, time in times.items()}, **about, "stops_epp": window.stops_epp}


def show_object(store: Repository[Any], obj: RegistryObject[Any]) -> Json:
    return shown_by(PROFILES[store.registry.profile].keys[type(obj)], store, obj)


def show_message(message: Message[Any]) -> Json:
    return {
        "id": message.id,
        "client": message.client,
        "queued": iso(message.queued),
        "text": str(message.text),
        "kind": message.kind,
        "object": message.subject and message.subject.object.id,
    } | ({"xml": message.xml} if message.xml else {})


def listings(registry: Registry) -> dict[str, Listing]:
    def message(message_id: str) -> Message[Any]:
        for each in registry.mailbox:
            if each.id == message_id:
                return each
        raise refusals.ObjectNotFound("id", value=message_id)

    def show_registrar(account: Registrar) -> Json:
        sessions, messages = registry.registrars.sessions[account.id], registry.mailbox.count(account.id)
        money = {key: _amount(registry, getattr(account, key)) for key in ACCOUNT_AMOUNTS}
        return {
            **plain(account),
            **money,
            "password_changed": iso(account.password_changed),
            "password_expires": iso(registry.passwords.expiry(account)),
            "currency": registry.till.currency.code,
            "sessions": sessions,
            "messages": messages,
        }

    return {
        **{f"{store.aliases[0]}s": _objects(store) for store in registry.stores.values() if store.aliases},
        **{store.plural: _objects(store) for store in registry.stores.values()},
        "messages": Listing(lambda: registry.mailbox, message, show_message, lambda each: each.client),
        "registrars": Listing(
            lambda: registry.registrars, registry.registrars.get, show_registrar, lambda each: each.id
        ),
        "transactions": _transactions(registry),
        "tokens": _tokens(registry),
        "maintenance": Listing(registry.maintenance.saved, registry.maintenance.get, show_window, lambda each: ""),
        "pending": _pending(registry),
        "outcomes": _outcomes(registry),
        **({"claims": _claims(registry), "contests": _contests(registry)} if registry.serves("application") else {}),
        **{name: listing(registry) for name, listing in PROFILES[registry.profile].listings.items()},
    }


def _objects(store: Repository[Any]) -> Listing:
    return Listing(
        store.objects.values, store.find, partial(show_object, store), lambda obj: obj.sponsor, partial(_words, store)
    )


def _amount(registry: Registry, amount: Decimal | None) -> str | None:
    return None if amount is None else str(registry.till.currency.rounded(amount))


def _transactions(registry: Registry) -> Listing:
    def get(key: str) -> Transaction:
        for transaction in registry.till.statements:
            if str(transaction.id) == key:
                return transaction
        raise refusals.ObjectNotFound("id", value=key)

    def show(transaction: Transaction) -> Json:
        return {
            "id": transaction.id,
            "client": transaction.client,
            "time": iso(transaction.time),
            "type": transaction.type,
            "command": transaction.command,
            "object": transaction.object,
            "amount": _amount(registry, transaction.amount),
            "balance": _amount(registry, transaction.balance),
            "currency": registry.till.currency.code,
            "svTRID": transaction.server_trid,
        }

    def words(transaction: Transaction) -> str:
        return " ".join(spellings(transaction.object or ""))

    return Listing(lambda: registry.till.statements, get, show, lambda each: each.client, words)


def _tokens(registry: Registry) -> Listing:
    def get(typed: str) -> Token:
        return registry.tokens.get(registry.domains.typed_key(typed))

    def show(token: Token) -> Json:
        return {
            "id": token.name,
            "name": token.name,
            "token": token.token,
            "used": iso(token.used),
            "client": token.client,
        }

    return Listing(
        lambda: registry.tokens, get, show, lambda each: each.client or "", lambda each: " ".join(spellings(each.name))
    )


def _claims(registry: Registry) -> Listing:
    claims = registry.launch.claims

    def get(typed: str) -> str:
        label = label_of(registry.domains.typed_key(f"{typed}.{registry.zones.names[0]}"))
        if label not in claims:
            raise refusals.ObjectNotFound("id", value=typed)
        return label

    def show(label: str) -> Json:
        return {"id": label, "unicode_name": unicode_name(label), "validators": list(claims[label])}

    return Listing(lambda: claims, get, show, lambda label: "", lambda label: " ".join(spellings(label)))


def _contests(registry: Registry) -> Listing:
    """The listing of names that have open applications, each with those applications."""
    applications = registry.launch.applications

    def names() -> Iterable[str]:
        return dict.fromkeys(each.domain.id for each in applications.objects.values() if each.is_open)

    def show(name: str) -> Json:
        rivals = [show_object(applications, each) for each in applications.open_for(name)]
        return {"id": name, "unicode_name": unicode_name(name), "applications": rivals}

    def first_applicant(name: str) -> str:
        return applications.open_for(name)[0].sponsor

    return Listing(names, registry.domains.typed_key, show, first_applicant, lambda name: " ".join(spellings(name)))


def _outcomes(registry: Registry) -> Listing:
    """The names whose tickets or applications have ended. The id of one of those also finds its name."""

    def get(typed: str) -> str:
        name = next((each.name for each in registry.outcomes if each.id == typed), None)
        return name or registry.domains.typed_key(typed)

    @cache
    def by_name() -> dict[str, list[Outcome]]:
        grouped: dict[str, list[Outcome]] = {}
        for each in registry.outcomes:
            grouped.setdefault(each.name, []).append(each)
        return grouped

    def show(name: str) -> Json:
        ended = [plain(each) | {"time": iso(each.time)} for each in by_name().get(name, ())]
        return {"id": name, "unicode_name": unicode_name(name), "outcomes": ended}

    return Listing(by_name, get, show, lambda name: by_name()[name][0].sponsor, lambda name: " ".join(spellings(name)))


def _pending(registry: Registry) -> Listing:
    """Objects of any kind with a command under review or a transfer: what the review action can decide."""

    def items() -> list[tuple[Repository[Any], RegistryObject[Any]]]:
        return [
            (store, obj)
            for store in registry.stores.values()
            for obj in store.objects.values()
            if obj.review or (obj.transfer and obj.in_transfer)
        ]

    def get(key: str) -> tuple[Repository[Any], RegistryObject[Any]]:
        for store, obj in items():
            if obj.id == key:
                return store, obj
        raise refusals.ObjectNotFound("id", value=key)

    def show(item: tuple[Repository[Any], RegistryObject[Any]]) -> Json:
        return {"kind": item[0].kind, **show_object(*item)}

    return Listing(items, get, show, lambda item: item[1].sponsor, lambda item: _words(*item))


def _words(store: Repository[Any], obj: RegistryObject[Any]) -> str:
    names = spellings(obj.domain.id) if isinstance(obj, PendingDomain) else ()
    return " ".join([*searchable(store.kind, obj.id), *names])
