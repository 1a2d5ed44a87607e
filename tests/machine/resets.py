"""The reset of one registrar. It breaks with the game's history, so the second set of books is brought in step."""

from collections import Counter

from tests.machine.checks import invariants


def reset_registrar(game, client):
    game.log.append(("reset_registrar", client))
    registry, before = game.registry, _others(game.registry, client)
    left = {(each["kind"], each["id"]) for each in game.rig.do("reset_registrar", client=client)["left"]}
    after = _others(registry, client)
    assert before <= after, f"a reset took from another registrar: {before - after}"
    untouched = game.rig.simulation.untouched_world().registries[registry.name]
    assert _own(registry, client) ^ _own(untouched, client) <= left, "a reset did not go back to the start"
    assert registry.registrars.get(client) == untouched.registrars.get(client)
    assert not registry.registrars.sessions[client]

    game.books.reopen(client, registry)
    game.outcomes.start_from(registry)
    game.tokens.unused = {each.name: each.token for each in registry.tokens if each.used is None}
    game.shown = game._show()
    invariants.check_references(game.shown, registry)
    game.inspect()
    game.tally["resets"] += 1


def _own(registry, client):
    stores = registry.stores.values()
    return {(store.kind, key) for store in stores for key, obj in store.objects.items() if obj.sponsor == client}


def _others(registry, client):
    others = [each for each in registry.registrars.ids if each != client]
    held = Counter((other, *place) for other in others for place in _own(registry, other))
    return held + Counter((each.client, each.id) for each in registry.mailbox if each.client != client)
