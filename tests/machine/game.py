"""Three registrars, an operator and a clock on one registry, with every invariant checked after every move."""

import json
from collections import Counter

from lxml import etree

from simulator.documents.problems import InputError
from simulator.epp.menu import menu_of
from simulator.registry.messages import TransferNotice
from simulator.scenario.snapshots import snapshot
from simulator.world.listings import show_object
from tests.machine import actions, commands, hand, launch, operations, tokens, worlds  # noqa: F401  (some only register moves)
from tests.machine.checks import invariants, money, publication
from tests.machine.checks.invariants import require_same
from tests.machine.moves import STRAY, Action, choose
from tests.support import frames, verisign
from tests.support.domains import PASSWORD
from tests.support.launch import refusal
from tests.support.rig import Rig


class Game:
    """`tally` counts moves and the states that they reach. `log` tells a failed game's story."""

    def __init__(self, profile, review, chance, tally=None, is_launch=False, like=None, off=(), habits=False):
        self.profile, self.tally = profile, Counter() if tally is None else tally
        self.launch = is_launch
        self.log = [worlds.scenario(profile, review, chance, is_launch, like, habits)]
        if off:
            policy = self.log[0]["registries"][profile]["policy"]
            policy.pop("fee_above_price", None)  # It would win over `checks`.
            policy["checks"] = dict.fromkeys(off, False)
        self.rig = Rig(self.log[0])
        self.policy, menu = self.registry.policy, menu_of(self.registry)
        uris = [*(each.xml.namespace for each in menu.objects), *(each.namespace for each in menu.extensions)]
        self.served = {prefix for prefix, uri in frames.NAMESPACES.items() if uri in uris}
        self.password = verisign.PASSWORD if like == "verisign" else PASSWORD
        self.outcomes = invariants.Outcomes(self.policy.poll_style.transfer_end_for)
        self.books = money.Books(worlds.ACCOUNTS, off)
        self.tokens = tokens.Tokens(off)
        self.sessions, self.ever_seen, self._states = {}, {}, set()
        self.shown = {}
        self.inspect()

    @property
    def registry(self):
        return self.rig.simulation.world.registries[self.profile]

    def session(self, client):
        if client not in self.sessions or self.sessions[client].closed:
            login = self.registry.registrars.get(client).login_name
            self.sessions[client] = self.rig.client(login, password=frames.PASSWORDS[client])
        return self.sessions[client]

    def play(self, chance, tamper=None):
        """One move. `tamper` may change a command's frame before it is sent."""
        chosen, obj = choose(self, chance)
        made = chosen.make(self, chance, obj)
        if isinstance(made, Action):
            succeeded = self.operate(made.name, **made.fields)
        else:
            client = made.client or (obj and obj["sponsor"])
            if client not in worlds.CLIENTS or chance.random() < STRAY / 2:
                client = chance.choice(worlds.CLIENTS)
            routing = verisign.namestore("dotEXAMPLE") if "namestoreExt" in self.served else ""
            frame = frames.object_command(made.name, made.content, routing + made.extension, made.op)
            self.log.append((client, *made[:4]))
            reply = self.send(client, tamper(frame) if tamper else frame)
            succeeded = reply.code < 2000
            if succeeded and "fee" in self.served and made.op in (None, "request") and not tamper:
                is_owed = self.policy.fee_style.receipts == "always" or "<fee:" in frame or made.name == "domain:delete"
                self.books.check_receipt(client, reply, is_owed, self.shows_balance(reply))
            self.tally[f"result {reply.code}{' with a fee' * ('<fee:' in frame)}"] += 1
            if "<allocationToken:" in frame and not succeeded and not tamper:
                self.tally[f"refusal {refusal(self.rig)}"] += 1
            self.tally["commands succeeded" if succeeded else "commands refused"] += 1
        self.tally[f"move {chosen.make.__name__}"] += succeeded
        if chance.random() < 0.2:
            self.read_messages(chance.choice(worlds.CLIENTS))

    def shows_balance(self, reply):
        return self.policy.fee_style.shows_balance

    def send(self, client, frame):
        """The rig validates the reply, and checks that a refusal changed nothing."""
        applications = dict(self.registry.launch.applications.objects)
        domains = {} if self.policy.poll_style.tells_actor else dict(self.registry.domains.objects)
        reply = self.session(client).send(frame)
        self._check_reply(reply)
        if reply.code in (1000, 1001):
            self.tokens.check_admitted(frame, reply)
            for key in applications.keys() - self.registry.launch.applications.objects.keys():
                self.outcomes.withdraw(client, applications[key].request.server_trid)
            self._excuse_actor(client, domains)
            if not reply.find("epp:resData/*[local-name()='trnData']"):
                if reply.code == 1001:
                    self.outcomes.expect_answer(client, reply.one("epp:trID/epp:svTRID"))
            elif self._asks_for_transfer(frame):
                self._expect_transfer(client, reply)
            self.inspect()
        return reply

    def operate(self, action, **fields):
        self.log.append((action, fields))
        before = self.rig.state()
        try:
            self.rig.do(action, **fields)
        except InputError:
            require_same(before, self.rig.state(), "a refused action changed the registry")
            return False
        if action == "change_provider" and fields["kind"] == "domain":  # It is a transfer that ends at once.
            self.outcomes.expect_transfer(self.shown["domain"][fields["id"]], fields["client"])
        if action == "change_object" and "pendingTransfer" in fields.get("statuses", ()):
            self._expect_begun_transfer(self.shown["domain"][fields["id"]])
        for token in fields.get("tokens", ()):
            self.tokens.issue(**token)
        self.inspect()
        return True

    def read_messages(self, client):
        self.log.append((client, "poll"))
        for message in self.session(client).messages():
            self._check_reply(message)
            self.tally["messages read"] += 1

    def save_and_restore(self):
        self.log.append("snapshot and restore")
        before, saved = (self.rig.state(), self.shown), snapshot(self.rig.simulation)
        self.rig.do("restore", snapshot=json.loads(saved))
        require_same(before, (self.rig.state(), self._show()), "a restore changed the registry")
        if (again := snapshot(self.rig.simulation)) != saved:
            require_same(json.loads(saved), json.loads(again), "a restore changed the snapshot")
        publication.check_exports(self.rig.simulation, self.registry, self.shown)
        self.tally["restores"] += 1

    def finish(self):
        """Once the operator has decided and enough time has passed, nothing is owed."""
        for kind, objects in self.shown.items():
            for key in [key for key, obj in objects.items() if obj["review"]]:
                self.operate("review", kind=kind, id=key, approve=True)
        publication.check_exports(self.rig.simulation, self.registry, self.shown)
        self.operate("advance_clock", by="100d")
        for key in list(self.shown.get("application", ())):
            if self.shown["application"][key]["status"] == "pendingAllocation":
                assert self.operate("award_application", id=key)
        assert not self.outcomes.owed, f"an outcome never came: {self.outcomes.owed}"
        for client in worlds.CLIENTS:
            self.read_messages(client)

    def inspect(self):
        self.registry.clock.catch_up()  # as any request does: an expiry that waited for a review is overdue after it
        before, self.shown = self.shown, self._show()
        invariants.check_statuses(self.shown)
        invariants.check_references(self.shown, self.registry)
        invariants.check_applications(self.shown, self.registry)
        money.check_applications(self.registry)
        self.tally.update(f"token used by {way}" for way in self.tokens.check(before, self.shown, self.registry))
        messages = self.outcomes.check(self.registry)
        self.tally.update(f"{line['type']} {line['command']}" for line in self.books.check(self.registry, messages))
        publication.check_changes(self.rig.simulation, self.registry, before, self.shown)
        for kind, objects in self.shown.items():
            self.ever_seen.setdefault(kind, {}).update(objects)
        states = {
            (key, f"{kind} {state}")
            for kind, each in self.shown.items()
            for key in each
            for state in _states(each[key])
        }
        self.tally.update(state for _, state in states - self._states)
        self._states = states
        self.tally.update(filter(None, map(_news, messages)))

    def _show(self):
        return {
            kind: {key: show_object(store, obj) for key, obj in store.objects.items()}
            for kind, store in self.registry.stores.items()
        }

    def _check_reply(self, reply):
        assert reply.code != 2400, f"the reply is 2400:\n{reply}"
        if statuses := reply.all("epp:resData/*[local-name()='infData']/*[local-name()='status']/@s"):
            invariants.require_legal(statuses, reply.frame)

    def _excuse_actor(self, client, before):
        """Under some policies, the registrar whose command ended a transfer or a deletion is not told of it."""
        for name, old in before.items():
            new = self.registry.domains.objects.get(name)
            if old.in_transfer and not (new and new.in_transfer):
                self.outcomes.withdraw(client, old.roid)
            unanswered = old.deletion and old.deletion.unanswered
            if unanswered and unanswered.client == client and new and not new.deletion:
                self.outcomes.withdraw(client, unanswered.server_trid)

    def _asks_for_transfer(self, frame):
        (transfer,) = etree.fromstring(frame.encode() if isinstance(frame, str) else frame).iterfind("*/{*}transfer")
        return transfer.get("op").strip() == "request"

    def _expect_begun_transfer(self, old):
        """A transfer that was pending goes on, unless the sponsor has changed."""
        new = self.registry.domains.objects[old["id"]]
        if "pendingTransfer" not in old["statuses"] or new.sponsor != old["sponsor"]:
            self.outcomes.expect_transfer(old | {"sponsor": new.sponsor}, new.transfer.gaining)

    def _expect_transfer(self, client, reply):
        (data,) = reply.find("epp:resData/*[local-name()='trnData']")
        objects = self.shown[data.prefix.replace("e164", "domain")]
        self.outcomes.expect_transfer(objects[data[0].text], client)


def _states(obj):
    yield from (status for status in obj["statuses"] if status.startswith("pending"))
    yield from (f"in {status}" for status in obj.get("grace_statuses", ()))
    yield from (f"{each['kind']} {each['status']}" for each in obj.get("pendings", ()))
    yield from filter(None, (obj.get("state"), obj.get("status"), obj.get("frozen") and "frozen"))


def _news(message):
    if hasattr(message.notice, "poll_type"):
        return f"maintenance {message.notice.poll_type}"
    if message.subject is None:
        return message.notice and ("news of a deposit" if message.notice.deposit else "low balance")
    notice, transfer = message.notice, message.subject.object.transfer
    if hasattr(notice, "approved"):
        return f"{message.kind} {'approved' if notice.approved else 'denied'}"
    if hasattr(notice, "operation"):
        return f"{message.kind} {notice.operation}"
    return f"transfer {transfer.status}" if isinstance(notice, TransferNotice) else None
