"""The operator changes an object that exists. The caller holds a batch, because a later step may be refused."""

from typing import Any

from msgspec import UNSET
from msgspec.structs import replace

from simulator.documents.problems import InputError, at
from simulator.registry.billing.money import ZERO
from simulator.registry.domains.objects import Domain
from simulator.registry.messages import ChangeNotice, OutcomeNotice
from simulator.registry.objects.repository import OPERATOR, Repository
from simulator.registry.objects.statuses import PROHIBITIONS
from simulator.registry.refusals.text import Text, say
from simulator.registry.ttls import with_ttls
from simulator.timespec import format_time
from simulator.world.kept.seeding import seeded
from simulator.world.seeding.change_keys import Changes
from simulator.world.seeding.changed_content import WITH_CONTENT
from simulator.world.seeding.domain_states import PHASES, STATES, TRANSFER, enter_state
from simulator.world.seeding.references import checked_statuses, registrar
from simulator.world.seeding.seeder import Seeder
from simulator.world.seeding.seeds import DomainSeed

_DERIVED = ("ok", "inactive", "linked")  # An info shows them, so a list that was copied from one may have them.


class Changer:
    def __init__(self, seeder: Seeder, store: Repository[Any], asked: Changes) -> None:
        self._seeder, self._history, self._registry = seeder, seeder.history, seeder.registry
        self._store, self._asked = store, asked

    def change(self, old: Any, reason: Text | None, leaves_mark: bool) -> Any:
        """With `leaves_mark`, the registry becomes the last one to have updated the object."""
        store, asked = self._store, self._asked
        obj, state = self._without_old_state(old)
        obj = self._with_sponsor(obj)
        if leaves_mark:
            obj = replace(obj, updater=OPERATOR, updated=store.now)
        obj = self._with_kept(self._with_history(obj))
        if store.kind in WITH_CONTENT:
            obj = WITH_CONTENT[store.kind](self._seeder, obj, asked)
        with at("auth_info"):
            obj = replace(obj, auth_info=store.next_auth_info(obj.auth_info, asked.auth_info))
        obj = store.save(self._with_statuses(obj))
        if isinstance(obj, Domain):
            obj = self._in_state(old, obj, state)
        text = say("The registry updated {id}.", id=obj.id)
        store.report_change(obj, "update", text, reason)
        if old.sponsor != obj.sponsor:
            if isinstance(obj, Domain):
                self._registry.tokens.use(obj, store.now)
            notice = ChangeNotice("update", self._registry.next_transaction_id(), reason)
            store.notify(old.sponsor, replace(obj, auth_info=""), text, notice)
        return obj

    def _without_old_state(self, obj: Any) -> tuple[Any, DomainSeed | None]:
        """End a deletion or a transfer that is not to go on as it is. Also returns the state to begin, if any."""
        store, asked = self._store, self._asked
        deletion = getattr(obj, "deletion", None)
        present = deletion.phase if deletion else TRANSFER if obj.in_transfer else None
        moves = asked.sponsor not in (None, obj.sponsor)
        if asked.statuses is None:
            wanted = TRANSFER if asked.transfer_to else None if moves and obj.in_transfer else present
        else:
            listed = (*asked.statuses, *([TRANSFER] if asked.transfer_to else []))
            wanted = next((each for each in STATES if each in listed), None) if store.kind != "host" else None
            if wanted in PHASES and TRANSFER in listed:
                raise InputError(("statuses",), f"a domain in {wanted} cannot also be in a transfer")
        gaining = asked.transfer_to or (obj.transfer.gaining if obj.in_transfer else None)
        is_same_transfer = not obj.in_transfer or (gaining == obj.transfer.gaining and not moves)
        stays = wanted == present and asked.since is None and is_same_transfer
        if obj.review and (moves or not stays):
            raise InputError(("id",), f"a command on {obj.id} waits for a decision: end that with review first")
        if stays:
            return obj, None
        if wanted and not isinstance(obj, Domain):
            raise InputError(("statuses",), f"only a domain can be put into {wanted}: use request_transfer")
        if obj.in_transfer and store.transfers:
            obj = store.transfers.settle(obj, "serverCancelled")
        seed = DomainSeed(
            name=obj.id,
            statuses=(wanted,) if wanted else (),
            since=asked.since,
            transfer_to=gaining if wanted == TRANSFER else None,
        )
        return replace(obj, deletion=None) if deletion else obj, seed

    def _in_state(self, old: Domain, domain: Domain, seed: DomainSeed | None) -> Domain:
        domains = self._registry.domains
        if seed:
            gaining = seed.transfer_to and registrar(self._registry, seed.transfer_to, "transfer_to")
            since = self._history.past(seed.since, "since") or domains.now
            enter_state(self._registry, domain.id, seed, gaining, since)
            domain = domains.objects[domain.id]
        elif domain.transfer and domain.in_transfer and domain.expires != old.expires:
            domain = domains.save(replace(domain, transfer=domains.transfers.with_final_terms(domain, domain.transfer)))
        if seed and old.deletion and (unanswered := old.deletion.unanswered):
            if domain.deletion:
                return domains.save(replace(domain, deletion=replace(domain.deletion, unanswered=unanswered)))
            domains.report_outcome(domain, OutcomeNotice(False, unanswered, say("the domain was restored")))
        return domain

    def _with_sponsor(self, obj: Any) -> Any:
        if self._asked.sponsor in (None, obj.sponsor):
            return obj
        sponsor, hosts = registrar(self._registry, self._asked.sponsor, "sponsor"), self._registry.hosts
        if parent := getattr(obj, "parent", None):
            raise InputError(("sponsor",), f"{obj.id} has the sponsor of its domain: change that of {parent}")
        if not isinstance(obj, Domain):
            return replace(obj, sponsor=sponsor)
        for _, name in self._store.users(obj.id):
            transferred = hosts.objects[name].transferred
            hosts.follow_domain(name, sponsor)
            if host := hosts.objects.get(name):
                hosts.save(replace(host, transferred=transferred))
        # The new sponsor must not get back what the old one paid.
        return replace(obj, sponsor=sponsor, graces=tuple(replace(each, paid=ZERO) for each in obj.graces))

    def _with_history(self, obj: Any) -> Any:
        asked, history, registry = self._asked, self._history, self._registry
        values: dict[str, Any] = {
            key: history.past(moment, key) for key, moment in asked.given("created", "updated", "transferred").items()
        }
        values |= {key: registrar(registry, client, key) for key, client in asked.given("creator", "updater").items()}
        if asked.roid not in (None, obj.roid):
            values["roid"] = history.claim_roid(str(asked.roid))
        if asked.expires is not None:
            with at("expires"):
                values["expires"] = expires = self._store.periods.within_term(
                    asked.expires.resolve(registry.clock.start)
                )
            if expires <= obj.created:  # As for a seed, the object then is one period old at its expiry.
                values.setdefault("created", registry.policy.default_period.before(expires))
        new = replace(obj, **values)
        for key in ("expires", "updated", "transferred"):
            if (time := getattr(new, key, None)) and time < new.created and values.keys() & {key, "created"}:
                raise InputError((key,), f"lies before the creation, {format_time(new.created)}")
        if new.updated is None and new.updater:
            raise InputError(("updater",), "needs updated, the time of that change")
        if new.updated and new.updater is None:
            new = replace(new, updater=new.sponsor)
        if asked.graces is not None:
            add_grace = tuple(each for each in new.graces if each.status == "addPeriod")
            new = history.with_graces(replace(new, graces=add_grace), asked.graces)
        return self._with_add_grace(new) if isinstance(new, Domain) and new.created != obj.created else new

    def _with_kept(self, obj: Any) -> Any:
        if self._asked.ttls is not None:
            with at("ttls"):
                obj = with_ttls(self._registry.policy, self._store.kind, obj, self._asked.ttls)
        if not self._asked.kept:
            return obj
        with at("kept"):
            given = seeded(self._store, self._asked.kept)
            names = {each.namespace for each in given}
            others = tuple(each for each in obj.kept or () if each.namespace not in names)
            return replace(obj, kept=others or UNSET).keeping(given)

    def _with_add_grace(self, domain: Domain) -> Domain:
        """The add grace period counts from the creation."""
        paid = sum((each.paid for each in domain.graces if each.status == "addPeriod"), ZERO)
        domain = replace(domain, graces=tuple(each for each in domain.graces if each.status != "addPeriod"))
        if domain.transferred or domain.deletion or domain.review:
            return domain
        length = self._registry.policy.add_grace
        return self._registry.domains.lifecycle.with_grace(domain, "addPeriod", length, domain.created, paid=paid)

    def _with_statuses(self, obj: Any) -> Any:
        store, listed = self._store, self._asked.statuses
        if listed is None:
            return obj
        pending = store.pending_operation(obj)
        implied = (*_DERIVED, *STATES, store.pending_status(pending) if pending else "")
        wanted = checked_statuses(store, [each for each in dict.fromkeys(listed) if each not in implied], "statuses")
        had = {status.value: status for status in obj.statuses}  # with their notes
        for status in wanted if pending else ():
            if pending and status.value in PROHIBITIONS[pending] and status.value not in had:
                raise InputError(("statuses",), f"{status.value} cannot stand beside {store.pending_status(pending)}")
        return replace(obj, statuses=tuple(had.get(status.value, status) for status in wanted))
