"""One registrar's account, statement, messages and tokens, taken from a registry in which nobody has done anything."""

from msgspec.structs import replace

from simulator.registry.credentials.tokens import Token
from simulator.registry.objects.base import Reference
from simulator.registry.registry import Registry
from simulator.world.resetting.objects import ObjectReset


def reset_registrar(registry: Registry, untouched: Registry, client: str) -> list[Reference]:
    """Returns the objects that had to stay as they are, for another registrar's sake."""
    left = ObjectReset(registry, untouched, client).run()
    _reset_account(registry, untouched, client)
    for message in list(registry.mailbox.waiting(client)):
        registry.mailbox.acknowledge(client, message.id)
    for old in untouched.mailbox.waiting(client):  # They get new ids, since clients skip an id that they have seen.
        registry.mailbox.post(
            client, old.queued, old.text, old.kind, old.subject, old.notice, old.code, old.xml or None
        )
    registry.outcomes.forget(client)
    for token in list(registry.tokens):
        holder = registry.domains.objects.get(token.name)
        if token.client == client and not (holder and holder.roid == token.roid and holder.sponsor != client):
            registry.tokens.save(Token(token.name, token.token))
    return left


def _reset_account(registry: Registry, untouched: Registry, client: str) -> None:
    statements = registry.till.statements
    lines = statements.forget(client)
    if client in untouched.registrars.ids:
        registry.registrars.save(untouched.registrars.get(client))
    elif lines:  # The scenario does not know a latecomer, but its statement tells what it began with.
        balance = None if lines[0].balance is None else lines[0].balance - lines[0].amount
        registry.registrars.save(replace(registry.registrars.get(client), balance=balance))
    for line in untouched.till.statements:
        if line.client == client:
            statements.add(replace(line, id=registry.ledger.next("statement")))
