"""Logs that have both registrars' commands, and what is learnt from them."""

from operator import attrgetter

from simulator.recordings.exchanges import Exchange
from tests.learning.learnt import Theirs, learnt
from tests.replay.test_player import IETF, PASSWORDS

SECRET = "<d:authInfo><d:pw>Secret-123</d:pw></d:authInfo>"
FEE = f'xmlns:f="{IETF}epp:fee-1.0"'


class Registry(Theirs):
    def __init__(self, prices=None, zones=("shop",), rules=(), **policy):
        super().__init__(policy=policy, zones=list(zones), rules=list(rules), **({"prices": prices} if prices else {}))

    def send(self, content, client="ClientX"):
        frame = f'<epp xmlns="{IETF}epp-1.0"><command>{content}</command></epp>'
        reply = self._sessions[client].exchange(frame.encode())[4:].decode()
        session = list(PASSWORDS).index(client)
        self.log.append(Exchange("log", len(self.log) + 1, self.clock.now, session, client, frame, reply))
        return reply

    def do(self, verb, name="a.shop", content="", op="", client="ClientX", extension=""):
        body = f'<d:{verb} xmlns:d="{IETF}domain-1.0"><d:name>{name}</d:name>{content}</d:{verb}>'
        extension = extension and f"<extension>{extension}</extension>"
        return self.send(f"<{verb}{op and f' op={op!r}'}>{body}</{verb}>{extension}", client)

    def create(self, *names):
        for name in names or ["a.shop"]:
            assert 'code="100' in self.do("create", name, SECRET)

    def transfer(self, op, name="a.shop", client="ClientY"):
        return self.do("transfer", name, SECRET if op == "request" else "", op, client)

    def restore(self, name="a.shop"):
        return self.do(
            "update",
            name,
            "<d:chg/>",
            extension=f'<r:update xmlns:r="{IETF}rgp-1.0"><r:restore op="request"/></r:update>',
        )

    def watch(self, *days, name="a.shop"):
        """An info after each of these waits."""
        for each in days:
            self.wait(each)
            self.do("info", name)

    def drain(self):
        for client in PASSWORDS:
            while 'code="1301"' in (reply := self.send('<poll op="req"/>', client)):
                key = reply.partition("<msgQ")[2].partition('id="')[2].partition('"')[0]
                self.send(f'<poll op="ack" msgID="{key}"/>', client)

    def taught(self, *keys):
        """The values of these policy keys under the learnt file, as texts where they are periods."""
        found = learnt(self.log)
        policy = (
            Theirs(**{key: found[key] for key in found if key != "description"}).simulation.world.registry(None).policy
        )
        values = [attrgetter(key)(policy) for key in keys]
        return [each if isinstance(each, bool | tuple | int) else str(each) for each in values]
