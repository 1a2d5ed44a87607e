"""Prices, their currency, and the style in which the fee extension shows them."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple, get_args
from xml.sax.saxutils import escape

from msgspec.structs import replace

from simulator.epp.namespaces import FEE
from simulator.epp.reading import Element
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import Habit, habit
from simulator.learning.proposals import Proposal, learner
from simulator.learning.terms.lives import months_in
from simulator.learning.terms.settings import other_values, voted
from simulator.registry.billing.money import is_currency
from simulator.registry.billing.prices import PRICED, STANDARD, PriceList, priced_name
from simulator.registry.policy.fees import Charged
from simulator.replay.playing.frames import amount, below, child, children, is_true, text
from simulator.timespec import Duration
from simulator.world.pricing import Prices


class Fee(NamedTuple):
    seen: Observation
    name: str
    command: str
    element: Element
    months: int | None  # None where the reply and the command leave the period to the registry
    price_class: str
    is_alone: bool  # whether it is the whole price

    @property
    def amount(self) -> Decimal | None:
        return amount(self.element)


def fees_in(evidence: Evidence) -> Iterator[Fee]:
    for seen in evidence.observations:
        heard, data = seen.theirs, _fee_part(seen.theirs.extension)
        if data is not None and heard.changes_objects:
            command = "restore" if below(heard.asked_extension, "restore") else heard.verb
            yield from _fees(seen, heard.subject, command, data, months_in(data) or months_in(heard.body), "")
        for entry in children(data, "cd"):
            name = text(entry, "objID") or text(entry, "name") or text(entry, "object", "name")
            for each in children(entry, "command"):
                holder = each if each.get("name") else entry  # The older versions have one command in an entry.
                price_class = "" if is_true(each.get("standard")) else text(holder, "class") or text(entry, "class")
                yield from _fees(seen, name, each.get("name") or text(each), holder, months_in(holder), price_class)


def _fee_part(extension: Element | None) -> Element | None:
    return next((each for each in children(extension, "*") if "fee-" in str(each.tag)), None)


def _fees(
    seen: Observation, name: str, command: str, holder: Element, months: int | None, price_class: str
) -> list[Fee]:
    found = children(holder, "fee")
    return [Fee(seen, priced_name(name), command, each, months, price_class.lower(), len(found) == 1) for each in found]


def periods_in_checks(evidence: Evidence, *commands: str) -> list[tuple[Observation, Duration]]:
    """RFC 8748 §3.3: where a check names no period, the reply has the registry's own."""
    return [
        (fee.seen, Duration(fee.months))
        for fee in fees_in(evidence)
        if fee.command in commands and fee.months and fee.seen.theirs.verb == "check"
        if not below(fee.seen.theirs.asked_extension, "period")
    ]


@learner("terms")
def currency(evidence: Evidence) -> Iterator[Proposal]:
    shown = (
        (seen, text(each)) for seen in evidence.observations for each in below(seen.theirs.response, "currency")[:1]
    )
    found = habit((seen, code) for seen, code in shown if is_currency(code))
    if found and found.value != _listed(evidence).currency:
        yield Proposal("prices.currency", found.value, found.support, found.remark, is_stated=True)


def _listed(evidence: Evidence) -> PriceList:
    """The prices before the replay took any of theirs over."""
    usual, given = evidence.registry.default_prices, evidence.settings.prices or Prices()
    rates = {key: value for key in (*PRICED, "currency") if (value := getattr(given, key)) is not None}
    return replace(usual, zones={zone: each for zone, each in given.zones.items() if each}, **rates)


@learner("terms")
def prices(evidence: Evidence) -> Iterator[Proposal]:
    """The commonest price of a command is the registry's, and a zone has its own only where it differs."""
    found, listed = _ordinary_prices(evidence), _listed(evidence)
    for command in PRICED:
        by_zone = found.get(command, {})
        general = max(by_zone.values(), key=lambda each: len(each.support), default=None)
        if general and general.value != getattr(listed, command):
            yield Proposal(f"prices.{command}", str(general.value), general.support, general.remark, is_stated=True)
        for zone, own in by_zone.items():
            old = getattr(listed.zones.get(zone), command, None)
            if general and own.value != (general.value if old is None else old):
                place = ("prices", "zones", zone, command)
                yield Proposal(place, str(own.value), own.support, own.remark, is_stated=True)


def _ordinary_prices(evidence: Evidence) -> dict[str, dict[str, Habit[Decimal]]]:
    """By command and zone. Each name counts once for a price, since a premium name need not be marked."""
    fees, policy = list(fees_in(evidence)), evidence.policy
    premium = {(fee.name, fee.command) for fee in fees if fee.price_class not in ("", STANDARD)}
    votes: defaultdict[tuple[str, str], dict[tuple[str, Decimal], Observation]] = defaultdict(dict)
    for fee in _exact(fees):
        months = fee.months or (policy.transfer_period if fee.command == "transfer" else policy.default_period).months
        zone, price = evidence.registry.zones.enclosing(fee.name), fee.amount
        zone = zone if zone in evidence.keys.get("zones", [zone]) else None  # The replay may have added it.
        if (
            fee.command in PRICED
            and zone
            and price is not None
            and fee.is_alone
            and (fee.name, fee.command) not in premium
        ):
            if fee.command == "restore":
                votes[fee.command, zone][fee.name, price] = fee.seen
            elif months and (price or fee.command != "transfer" or fee.months):
                votes[fee.command, zone][fee.name, (price * 12 / months).quantize(price)] = fee.seen
    found: defaultdict[str, dict[str, Habit[Decimal]]] = defaultdict(dict)
    for (command, zone), own in votes.items():
        if usual := habit((seen, price.normalize()) for (_, price), seen in own.items()):
            usual.value = next(price for _, price in own if price == usual.value)
            found[command][zone] = usual
    return found


def _exact(fees: list[Fee]) -> list[Fee]:
    """The fee for a part of a year is rounded, so it counts only where no other shows its zone's price."""

    def price_of(fee: Fee) -> tuple[str, str]:
        return fee.command, fee.name.partition(".")[2]

    in_years = {price_of(fee) for fee in fees if not (fee.months or 0) % 12}
    return [fee for fee in fees if not (fee.months or 0) % 12 or price_of(fee) not in in_years]


@learner("terms")
def receipts(evidence: Evidence) -> Iterator[Proposal]:
    charged = [seen for seen in evidence.of("domain:create", "domain:renew") if seen.theirs.succeeded]
    shown = {seen: _fee_part(seen.theirs.extension) for seen in charged}
    unasked = (seen for seen in charged if _fee_part(seen.theirs.asked_extension) is None)
    # Where neither side has one, the session may not have selected the extension.
    votes = [(seen, shown[seen] is not None) for seen in unasked]
    votes = [(seen, has_one) for seen, has_one in votes if has_one or _fee_part(seen.ours.extension) is not None]
    yield from voted(
        evidence, "fee_style.receipts", ((seen, "always" if has else "when_stated") for seen, has in votes)
    )
    balances = [seen for seen, data in shown.items() if child(data, "balance") is not None]
    lacking = [seen for seen, data in shown.items() if data is not None and below(seen.ours.extension, "balance")]
    yield from voted(evidence, "fee_style.shows_balance", ((seen, bool(balances)) for seen in balances or lacking))


@learner("terms")
def attributes_of_fees(evidence: Evidence) -> Iterator[Proposal]:
    fees = list(fees_in(evidence))
    votes = ((fee.seen, not {"refundable", "grace-period"}.isdisjoint(fee.element.keys())) for fee in fees)
    yield from voted(evidence, "fee_style.shows_grace", votes)
    style = evidence.policy.fee_style
    for command in get_args(Charged):
        own = ((fee.seen, fee.element.get("description")) for fee in fees if fee.command == command and fee.is_alone)
        found = habit(own)
        if found and found.value and found.value != style.fee_descriptions.get(command, command):
            yield Proposal(
                f"policy.fee_style.fee_descriptions.{command}", found.value, found.support, found.remark, is_stated=True
            )


@learner("terms")
def descriptions_of_credits(evidence: Evidence) -> Iterator[Proposal]:
    """Our own credit at the same place says what is refunded."""
    commands = {words: command for command, words in evidence.policy.fee_style.credit_descriptions.items()}
    votes = defaultdict(list)
    for seen, each in evidence.differences("words"):
        if each.path.endswith("credit/@description") and each.theirs and each.ours:
            votes[commands.get(each.ours, each.ours)].append((seen, each.theirs))
    for command, own in votes.items():
        if (found := habit(own)) and command in get_args(Charged):
            yield Proposal(f"policy.fee_style.credit_descriptions.{command}", found.value, found.support, found.remark)


@learner("terms")
def style_of_fee_checks(evidence: Evidence) -> Iterator[Proposal]:
    checks = [seen for seen in evidence.of("domain:check") if _fee_part(seen.theirs.asked_extension) is not None]
    votes = []
    for seen in checks:
        entries, asked = children(_fee_part(seen.theirs.extension), "cd"), _fee_part(seen.theirs.asked_extension)
        if len(children(asked, "command")) > 1 and any(children(each, "command") for each in entries):
            votes.append((seen, all(len(children(each, "command")) <= 1 for each in entries)))
    yield from voted(evidence, "fee_style.itemized", votes)
    refused = [seen for seen in checks if seen.is_compared and seen.theirs.succeeded != seen.ours.succeeded]
    yield from other_values(
        evidence, "fee_style.strict_checks", [seen for seen in refused if 2306 in (seen.theirs.code, seen.ours.code)]
    )


@learner("terms")
def no_price_for_a_name_in_use(evidence: Evidence) -> Iterator[Proposal]:
    """RFC 8748 §3.9 lets a server fail a name as a whole, with `avail="0"` and a reason."""
    votes, reasons = [], []
    for seen in evidence.of("domain:check"):
        taken = {name.lower() for name, is_free, _ in seen.theirs.availability() if not is_free}
        priced = {text(each, "objID").lower() for each in below(seen.ours.extension, "cd") if children(each, "command")}
        for entry in children(child(seen.theirs.extension, "chkData"), "cd"):
            if entry.tag == f"{{{FEE}}}cd" and text(entry, "objID").lower() in taken & priced:
                votes.append((seen, not children(entry, "command")))
                reasons += [(seen, text(each)) for each in children(entry, "reason")]
    if (found := habit(votes)) and found.value:
        entry_path = "//fee:cd[fee:objID = //domain:name[@avail = '0' or @avail = 'false']]"
        rule = {"name": "no price for a name in use", "when": {"command": "domain:check", "if": "//fee:check"}}
        edits: dict[str, object] = {"set": {f"{entry_path}/@avail": "0"}}
        if reason := habit(reasons):
            words = escape(reason.value).replace("{", "{{").replace("}", "}}")
            edits["add"] = {f"{entry_path}[not(fee:reason)]": f"<fee:reason>{words}</fee:reason>"}
        edits["remove"] = [f"{entry_path}/fee:command", f"{entry_path}/fee:class"]
        yield Proposal("rules", rule | edits, found.support, found.remark, appends=True)


@learner("terms")
def premium_names_in_a_plain_check(evidence: Evidence) -> Iterator[Proposal]:
    premium = {
        fee.name for fee in fees_in(evidence) if fee.command == "create" and fee.price_class not in ("", STANDARD)
    }
    plain = (seen for seen in evidence.of("domain:check") if _fee_part(seen.theirs.asked_extension) is None)
    free = [
        seen
        for seen in plain
        if any(is_free and name.lower() in premium for name, is_free, _ in seen.theirs.availability())
    ]
    return voted(evidence, "fee_style.premium_available", ((seen, True) for seen in free))


@learner("terms")
def renewal_in_the_fee_of_a_restore(evidence: Evidence) -> Iterator[Proposal]:
    restores = (seen for seen in evidence.of("domain:update") if below(seen.theirs.asked_extension, "restore"))
    stated = (seen for seen in restores if seen.differences and _fee_part(seen.theirs.asked_extension) is not None)
    expired = [seen for seen in stated if seen.before and seen.before.expires < seen.time]
    return other_values(evidence, "fee_style.restore_with_renewal", expired)
