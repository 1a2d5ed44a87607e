"""Each invariant can fail: with one rule broken on purpose, play finds it."""

from decimal import Decimal
from random import Random

import pytest
from msgspec.structs import replace

from simulator.registry.billing.statements import Statements
from simulator.registry.billing.till import Till
from simulator.registry.credentials.tokens import Tokens
from simulator.registry.domains.rules import Domains
from simulator.registry.hosts import Hosts
from simulator.registry.objects.periods import Periods
from simulator.registry.objects.repository import Repository
from simulator.registry.objects.roids import Roids
from simulator.registry.objects.statuses import OK
from simulator.registry.refusals import InsufficientFunds, TokenUsed
from simulator.server.dns.zones import Zone
from simulator.server.rdap.objects import Presenter
from tests.machine.game import Game
from tests.machine.machine import run


def malformed_roids(rule, *arguments):
    return rule(*arguments).replace("-", "/")


def a_renew_crashes(rule, *arguments):
    raise ZeroDivisionError


def a_change_comes_before_the_check(rule, store, client, obj):
    if client != obj.sponsor:
        store.save(replace(obj, updater=client))
    rule(store, client, obj)


def ok_is_always_shown(rule, store, obj, statuses):
    return rule(store, obj, (OK, *statuses))


def a_rename_forgets_the_domains(rule, hosts, old, new):
    hosts.discard(old)
    hosts.save(new)


def no_outcome_is_sent(rule, store, obj, outcome):
    return outcome


def an_outcome_is_sent_twice(rule, *arguments):
    rule(*arguments)
    return rule(*arguments)


def a_transfer_is_never_due(rule, store, obj):
    return (deadline for deadline in rule(store, obj) if deadline[0] != "transfer_approval")


def a_restore_drops_graces(rule, store, obj):
    rule(store, replace(obj, graces=()) if store.kind == "domain" else obj)


def a_hold_is_ignored(rule, domains, domain):
    return rule(domains, replace(domain, statuses=()))


def the_export_has_no_delegations(rule, zone):
    return (entry for entry in rule(zone) if entry.name == zone.name)


def rdap_forgets_name_servers(rule, presenter, domain):
    return rule(presenter, replace(domain, name_servers=()))


def a_refund_misses_the_statement(rule, till, client, command, name, paid, trid):
    registrars = till._registry.registrars
    if (account := registrars.get(client)).balance is not None:
        registrars.save(replace(account, balance=account.balance + paid))


def a_refusal_costs_a_cent(rule, till, request, *arguments):
    try:
        return rule(till, request, *arguments)
    except InsufficientFunds:
        till.deposit(request.client, Decimal("-0.01"))
        raise


def a_refund_comes_twice(rule, *arguments):
    rule(*arguments)
    rule(*arguments)


def the_limit_is_ignored(rule, till, request, command, name, bill):
    price = bill.price.amount
    till._post(request.client, "charge", command, name, -price, request.server_trid)
    return price


def a_receipt_shows_no_refund(rule, *arguments):
    return [each for each in rule(*arguments) if each.type == "charge"]


def a_used_token_opens_again(rule, *arguments):
    try:
        return rule(*arguments)
    except TokenUsed:
        return True


def a_token_is_never_used(rule, *arguments):
    pass


def nobody_is_warned(rule, *arguments):
    pass


def play_until_it_fails():
    """Without Hypothesis, which would play the failing game again to report it."""
    for number in range(40):
        chance = Random(number)
        game = Game("gtld", False, chance)
        for _ in range(3):
            for _ in range(40):
                game.play(chance)
            game.save_and_restore()
        game.finish()


@pytest.mark.parametrize(
    ("owner", "name", "broken", "complaint"),
    [
        (Roids, "next", malformed_roids, "SCHEMASV"),
        (Periods, "renew", a_renew_crashes, "the reply is 2400"),
        (Repository, "require_sponsor", a_change_comes_before_the_check, "a refused command changed the registry"),
        (Repository, "with_derived_statuses", ok_is_always_shown, "illegal statuses"),
        (Hosts, "save_revision", a_rename_forgets_the_domains, "a reference dangles"),
        (Repository, "report_outcome", no_outcome_is_sent, "an outcome is lost"),
        (Repository, "report_outcome", an_outcome_is_sent_twice, "an outcome that nobody waits for"),
        (Repository, "deadlines", a_transfer_is_never_due, "an outcome never came"),
        (Repository, "restore", a_restore_drops_graces, "a restore changed the registry"),
        (Domains, "published", a_hold_is_ignored, "DNS differs"),
        (Zone, "contents", the_export_has_no_delegations, "the export differs"),
        (Presenter, "domain", rdap_forgets_name_servers, "RDAP differs"),
        (Till, "refund", a_refund_misses_the_statement, "a balance is off its statement"),
        (Till, "collect", a_refusal_costs_a_cent, "a refused command changed the registry"),
        (Till, "refund", a_refund_comes_twice, "more is refunded than was paid"),
        (Till, "collect", the_limit_is_ignored, "a command passed the credit limit"),
        (Till, "_notify", nobody_is_warned, "a low balance is not told once"),
        (Tokens, "opens", a_used_token_opens_again, "was opened by the token"),
        (Tokens, "use", a_token_is_never_used, "a token is out of step"),
        (Statements, "caused_by", a_receipt_shows_no_refund, "a receipt differs from the statement"),
    ],
    ids=lambda value: value.__name__ if callable(value) and not isinstance(value, type) else "",
)
def test_a_broken_rule_is_found(monkeypatch, caplog, owner, name, broken, complaint):
    rule = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *arguments: broken(rule, *arguments))
    with pytest.raises(AssertionError, match=complaint):
        play_until_it_fails()
    caplog.clear()


def test_the_state_machine_passes_on_what_a_game_finds(monkeypatch):
    monkeypatch.setattr(Repository, "report_outcome", lambda store, obj, outcome: outcome)
    with pytest.raises(AssertionError, match="an outcome is lost"):
        run("gtld", False, 30, shrink=False)
