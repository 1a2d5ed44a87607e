"""RFC 5731 §3.2.5: an update may have an extension in place of add, rem and chg, also one that we ignore."""

import pytest

from tests.support.br import COMPANY
from tests.support.br_organizations import tag
from tests.support.domains import NAME, Registrar, restore, status
from tests.support.launch import LANDRUSH, about, apply, launching
from tests.support.numbers import DN
from tests.support.rig import Rig
from tests.support.watching import entries

URI = "urn:example:flavour-1.0"
IGNORING = {"ignored_services": [URI]}
IGNORED = f'<update xmlns="{URI}"><sweet/></update>'
ORGANIZATION = tag("brorg:update", tag("brorg:organization", COMPANY))


@pytest.mark.parametrize(
    ("profile", "seeds", "prefix", "subject", "extension"),
    [
        ("gtld", {"domains": [{"name": NAME}]}, "domain", tag("domain:name", NAME), ""),
        ("gtld", {"hosts": [{"name": "ns.other.invalid"}]}, "host", tag("host:name", "ns.other.invalid"), ""),
        ("gtld", {"contacts": [{"id": "kari1"}]}, "contact", tag("contact:id", "kari1"), ""),
        ("br", {"domains": [{"name": "a1.com.br"}]}, "domain", tag("domain:name", "a1.com.br"), ""),
        ("br", {}, "contact", tag("contact:id", "org1"), ORGANIZATION),
        ("br", {"asns": [{"number": 64510}]}, "asn", tag("asn:number", 64510), ""),
        ("enum", {"numbers": [{"number": "+442079460000"}]}, "e164", tag("e164:dn", DN), ""),
    ],
)
def test_an_ignored_extension_is_enough_for_an_update(profile, seeds, prefix, subject, extension):
    rig = Rig(registry=profile, policy=IGNORING)
    if seeds:
        rig.add(**seeds)
    session = rig.client()
    session.run(f"{prefix}:update", subject, extension).expect(2003)
    session.run(f"{prefix}:update", subject, extension + IGNORED).expect(1000)
    assert entries(rig)[-1]["notes"] == [f"{URI} is ignored, not simulated"]
    rig.client("ClientY").run(f"{prefix}:update", subject, extension + IGNORED).expect(2201)


def test_it_is_enough_for_an_application():
    _, x, _ = launching(LANDRUSH, policy=IGNORING)
    application = about("update", apply(x))
    x.update(extension=application).expect(2003)
    x.update(extension=application + IGNORED).expect(1000)


def test_such_an_update_passes_its_review():
    rig = Rig(policy=IGNORING | {"review": ["domain:update"]})
    rig.add(domains=[{"name": NAME}])
    x = Registrar(rig)
    x.update(extension=IGNORED).expect(1001)
    rig.do("review", id=NAME, approve=True)
    assert x.messages()[-1].one("domain:name/@paResult") == "1"


def test_a_lock_stops_it_and_a_restore_does_not_take_it_for_a_change():
    rig = Rig(policy=IGNORING)
    rig.add(domains=[{"name": NAME, "created": "-1y", "expires": "+1y"}])
    x = Registrar(rig)
    x.delete().expect(1001)
    for op in ("request", "report"):
        x.update(chg="", extension=restore(op) + IGNORED).expect(1000)
    x.update(add=status("clientUpdateProhibited")).expect(1000)
    x.update(extension=IGNORED).expect(2304)
