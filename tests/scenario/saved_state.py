"""A state with everything in mid-course, and a way to carry on from it. saved/snapshot-v1.json was taken from it."""

import json
from pathlib import Path

from simulator.scenario.format import read_scenario
from simulator.scenario.snapshot_files.pieces import pieces
from simulator.scenario.snapshots import snapshot
from simulator.world.listings import listings
from tests.support.br import GOOD, LAME, Provider, br
from tests.support.br_organizations import Asn, Organization, roles, tag
from tests.support.domains import Registrar, contact, status
from tests.support.numbers import MAIL, Holder
from tests.support.rig import Rig

SAVED = Path(__file__).parent / "saved"
SCENARIO, SNAPSHOT = SAVED / "scenario-v1.yaml", SAVED / "snapshot-v1.json"
NEW_KEY = """<secDNS:update><secDNS:add><secDNS:dsData><secDNS:keyTag>2</secDNS:keyTag><secDNS:alg>13</secDNS:alg>
<secDNS:digestType>2</secDNS:digestType><secDNS:digest>{}</secDNS:digest></secDNS:dsData></secDNS:add></secDNS:update>"""


def fresh():
    return Rig(read_scenario(SCENARIO).data, start=None)


def in_mid_course():
    rig = fresh()
    _on_gtld(rig)
    rig.registry = "br"
    _on_br(rig)
    rig.registry = "enum"
    Holder(rig).create(MAIL).expect(1001)
    Holder(rig, "ClientY", "1.0.0.0.6.4.9.7.0.2.4.4.e164.arpa").request_transfer().expect(1000)
    rig.advance("2h")
    rig.do("set_hold", domain="loja.com.br", remove="courtOrder")
    rig.do("add_fault", when="host:check", probability=0.5, effect="wrong_cltrid")
    rig.do("disconnect")
    return rig


def _on_gtld(rig):
    own = Registrar(rig)
    own.update(add=status("clientHold"), rem=contact("billing", "owner1"), extension=NEW_KEY.format("CD" * 32)).expect(
        1001
    )
    address = '<host:add><host:addr ip="v4">192.0.2.9</host:addr></host:add>'
    own.session.run("host:update", f"<host:name>ns1.shop.example</host:name>{address}").expect(1001)
    email = tag("contact:chg", tag("contact:email", "new@example.com"))
    own.session.run("contact:update", tag("contact:id", "owner1") + email).expect(1001)
    Registrar(rig, name="new.example").create().expect(1000)
    Registrar(rig, name="deleted.example").delete().expect(1001)
    other = Registrar(rig, "ClientY", "leaving.example")
    other.request_transfer().expect(1001)
    proof = tag("contact:id", "spare1") + tag("contact:authInfo", tag("contact:pw", "2fooBAR"))
    other.session.run("contact:transfer", proof, op="request").expect(1001)
    other.session.ack(other.session.poll().one("epp:msgQ/@id")).expect(1000)
    rig.do("set_status", id="blå.example", add="serverHold", reason="Court order")
    for _ in range(6):
        own.run("check")
    for _ in range(2):
        own.info().expect(1000)
    rig.client("ClientY", new_password="new-PASS2")
    rig.client("ClientY", password="new-PASS2", new_password="bar-FOO2")


def _on_br(rig):
    provider = Provider(rig)
    provider.change(br("autoRenew", active=0)).expect(1001)
    provider.on("nova.com.br").open(GOOD)
    provider.on("manca.com.br").open(LAME)
    rig.do("review", registry="br", kind="ticket", id=provider.on("negada.com.br").open(), approve=False, reason="No")
    organization = Organization(provider.session)
    organization.create().expect(1001)
    organization.update(add=roles("brorg", billing="hkk")).expect(1001)
    Asn(provider.session).update(add=roles("asn", security="fan")).expect(1001)
    Asn(provider.session, 64502).create().expect(1001)
    rig.do("review", registry="br", kind="asn", id="64502", approve=True)
    Asn(rig.client("ClientY"), 64501).transfer("request").expect(1000)


def shown(rig):
    """All that the control API lists."""
    world = rig.simulation.world
    return {
        name: {kind: list(map(each.show, each.items())) for kind, each in listings(registry).items()}
        for name, registry in world.registries.items()
    } | {"schedule": sorted(world.clock.schedule), "faults": [each.shown() for each in rig.simulation.play.faults]}


def carry_on(rig):
    """Two more years, as all that the clients and the operator see of them."""
    seen = []
    for number, step in enumerate(["0s", "1m", "1d", "2d", "2d", "30d", "2y"]):
        seen.append(rig.advance(step))
        rig.registry = "main"
        own = Registrar(rig, name=f"later{number}.example")
        replies = [own.run("check"), own.run("check"), own.info(), own.create(), own.info()]
        replies.append(own.session.run("host:check", tag("host:name", "ns9.example.net")))
        rig.registry = "br"
        replies.append(Provider(rig, name=f"depois{number}.com.br").request())
        rig.registry = "enum"
        replies.append(Holder(rig).run("info"))
        for registry in ("main", "br", "enum"):
            replies += rig.client("ClientX", registry).messages() + rig.client("ClientY", registry).messages()
        report = rig.simulation.play.report()
        for verdict in report["expectations"]:
            del verdict["nearest"]  # these and the examples quote the journal, which a restore starts afresh
        for advice in report["advice"]:
            del advice["examples"]
        seen += [*(reply.frame for reply in replies), shown(rig), report]
    return seen


def saved(rig):
    return json.loads(snapshot(rig.simulation))


def summed_anew(data):
    """An edited snapshot, with checksums that fit."""
    return json.loads(b"".join(pieces({key: value for key, value in data.items() if key != "checksums"})))


def restored(data):
    rig = Rig()
    rig.do("restore", snapshot=data)
    return rig
