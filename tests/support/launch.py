"""Registries in a launch, and the launch extension as a client writes it."""

from simulator.journal.entries import show_entry
from tests.support.billing import funded
from tests.support.br_organizations import tag
from tests.support.domains import NAME, Registrar, at

SUNRISE = {"phase": "sunrise", "from": "+0s", "until": "+30d", "applications": True}
LANDRUSH = SUNRISE | {"phase": "landrush"}
CLAIMS = {"phase": "claims", "until": "+120d"}
LABEL = NAME.partition(".")[0]
NOTICE_ID = "0a1b2c3d" + "7" * 19  # a checksum and a number, as the clearinghouse has them
CODE = "<launch:codeMark><launch:code>secret</launch:code></launch:codeMark>"


def launching(*phases, **keys):
    """Gives the rig and sessions of ClientX and ClientY, who have 100.00 each. A create costs 10.00."""
    rig = funded(phases=list(phases), **keys)
    return rig, Registrar(rig), Registrar(rig, "ClientY")


def launch(verb, phase=None, content="", name=None, **attributes):
    named = tag("launch:phase", phase, **({"name": name} if name else {})) if phase else ""
    return tag(f"launch:{verb}", named + content, **attributes)


def about(verb, key, phase="landrush", **attributes):
    return launch(verb, phase, tag("launch:applicationID", key), **attributes)


def apply(registrar, phase="landrush", content="", marks="", more=""):
    """Gives the application's id."""
    return registrar.create(content, launch("create", phase, marks) + more).expect(1001).one("launch:applicationID")


def notice(not_after="2027-01-01T00:00:00Z", accepted="2026-01-04T00:00:00Z", **validator):
    times = tag("launch:notAfter", not_after) + tag("launch:acceptedDate", accepted)
    return tag("launch:notice", tag("launch:noticeID", NOTICE_ID, **validator) + times)


def unsigned_mark(label=LABEL):
    address = "<addr><street>1 Main St</street><city>Reston</city><cc>US</cc></addr>"
    return (
        '<launch:codeMark><mark xmlns="urn:ietf:params:xml:ns:mark-1.0"><trademark><id>1-2</id>'
        f"<markName>Hats &amp; more</markName><holder><org>Shop</org>{address}</holder><jurisdiction>US</jurisdiction>"
        f"<label>{label}</label><goodsAndServices>Hats</goodsAndServices><regNum>7</regNum>"
        f"<regDate>{at('2020-01-01')}</regDate></trademark></mark></launch:codeMark>"
    )


def encoded_mark(rig, *labels, **options):
    encoded = rig.do("issue_mark", labels=list(labels), **options)["encoded"]
    return f'<encodedSignedMark xmlns="urn:ietf:params:xml:ns:signedMark-1.0">{encoded}</encodedSignedMark>'


def news(registrar):
    """Each poll message as its kind of data, its application, its launch status and its paResult."""
    return [
        (
            message.find("epp:resData/*")[0].tag.rpartition("}")[2],
            message.one("launch:applicationID"),
            message.one("launch:status/@s"),
            message.one("domain:name/@paResult"),
        )
        for message in registrar.messages()
    ]


def refusal(rig):
    """The name of the latest command's refusal."""
    *_, latest = rig.simulation.play.journal
    return show_entry(latest, frames=False)["refusal"]
