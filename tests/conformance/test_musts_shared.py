"""What RFC 4931, the E.164 draft and the ASN draft each demand in their own namespace."""

import re

import pytest

from tests.support import frames
from tests.support.br_organizations import HANDLE, roles, tag
from tests.support.domains import NAME, auth
from tests.support.numbers import DN, SIP, naptrs, secret
from tests.support.rig import Rig

UTC_FORM = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z")
# Per prefix: the registry, the object's id, and what else each command holds.
KINDS = {
    "domain": (
        "gtld",
        tag("domain:name", NAME),
        {
            "create": auth(),
            "update": tag("domain:chg", auth()),
            "renew": tag("domain:curExpDate", "2027-01-06"),
            "transfer": auth(),
        },
    ),
    "e164": (
        "enum",
        tag("e164:dn", DN),
        {
            "create": naptrs(SIP) + secret(),
            "update": tag("e164:chg", secret()),
            "renew": tag("e164:curExpDate", "2027-01-06"),
            "transfer": secret(),
        },
    ),
    "asn": (
        "br",
        tag("asn:number", 64500),
        {
            "create": tag("asn:organization", HANDLE) + roles("asn", routing="fan"),
            "update": tag("asn:add", roles("asn", security="hkk")),
            "renew": tag("asn:curExpDate", "2027-01-06T01:30:00Z"),
        },
    ),
}
VERBS = ("check", "info", "create", "update", "renew", "delete", "transfer")


class Subject:
    """One object, in a registry whose clock was started in another time zone, and on another day than in UTC."""

    def __init__(self, prefix, policy=None):
        registry, self.id, self.contents = KINDS[prefix]
        self.prefix = prefix
        self.rig = Rig(registry=registry, start="2026-01-05T22:30:00-03:00", policy=policy)
        self.sponsor, self.other = self.rig.client(), self.rig.client("ClientY")

    def element(self, verb):
        return tag(f"{self.prefix}:{verb}", self.id + self.contents.get(verb, ""))

    def frame(self, verb, content=None, op="request"):
        attributes = {"op": op} if verb == "transfer" and op else {}
        return frames.command(tag(verb, self.element(verb) if content is None else content, **attributes))

    def run(self, verb, op="request"):
        return (self.other if verb == "transfer" else self.sponsor).send(self.frame(verb, op=op))


@pytest.fixture(params=KINDS)
def subject(request):
    made = Subject(request.param)
    made.run("create").expect(1000)
    return made


def test_a_command_holds_exactly_its_own_element(subject):
    for verb in VERBS:
        another = subject.element("info" if verb == "delete" else "delete")
        for content in ("", another, subject.element(verb) * 2, tag(f"{subject.prefix}:{verb}")):
            subject.sponsor.send(subject.frame(verb, content)).expect(2001)


@pytest.mark.parametrize("op", [None, "Request", "accept"])
def test_a_transfer_needs_a_known_op(subject, op):
    subject.run("transfer", op).expect(2001)


def test_the_case_of_xml_names_counts(subject):
    frame = subject.frame("info")
    subject.sponsor.send(frame).expect(1000)
    id_element = subject.id[1:].partition(">")[0]
    for name in (f"{subject.prefix}:info", id_element):
        prefix, local = name.split(":")
        assert subject.sponsor.send(frame.replace(name, f"{prefix}:{local.title()}")).code == 2001


@pytest.mark.parametrize("prefix", KINDS)
def test_each_reply_has_its_own_data_and_times_in_utc(prefix):
    subject = Subject(prefix)
    renewal = "creData" if prefix == "e164" else "renData"
    times = []
    for verb, op, data in [
        ("check", None, "chkData"),
        ("create", None, "creData"),
        ("update", None, None),
        ("renew", None, renewal),
        ("info", None, "infData"),
        ("transfer", "request", "trnData"),
        ("transfer", "query", "trnData"),
        ("transfer", "cancel", "trnData"),
        ("delete", None, None),
    ]:
        reply = subject.run(verb, op)
        assert reply.code in (1000, 1001), reply
        expected = [f"{{{frames.NAMESPACES[prefix]}}}{data}"] if data else []
        assert [each.tag for each in reply.find("epp:resData/*")] == expected
        assert len(reply.find("epp:resData")) == len(expected)
        times += reply.all("*[contains(local-name(), 'Date')]")
    assert [time for time in times if not UTC_FORM.fullmatch(time)] == []
    assert {time[10:19] for time in times} == {"T01:30:00"}


@pytest.mark.parametrize("prefix", KINDS)
def test_a_command_that_cannot_be_carried_out_gets_an_error(prefix):
    subject = Subject(prefix, {"max_check": 1})
    for verb in ("info", "update", "renew", "delete"):
        subject.run(verb).expect(2303)
    for op in ("query", "request", "approve", "reject", "cancel"):
        subject.run("transfer", op).expect(2303)
    subject.sponsor.run(f"{prefix}:check", subject.id * 2).expect(2306)
    subject.run("create").expect(1000)
    subject.run("create").expect(2302)


def test_history_appears_only_once_it_has_happened(subject):
    def history():
        info = subject.run("info").expect(1000)
        return {name for name in ("upID", "upDate", "trDate") if info.find(f"{subject.prefix}:{name}")}

    assert history() == set()
    subject.other.send(subject.frame("update")).expect(2201)
    subject.run("transfer")
    subject.run("transfer", "cancel").expect(1000)
    assert history() == set()
    subject.run("update").expect(1000)
    assert history() == {"upID", "upDate"}
    subject.run("transfer")
    subject.sponsor.send(subject.frame("transfer", op="approve")).expect(1000)
    subject.sponsor = subject.other
    assert history() == {"upID", "upDate", "trDate"}


def test_an_update_needs_add_rem_or_chg(subject):
    subject.sponsor.run(f"{subject.prefix}:update", subject.id).expect(2003)


def test_an_update_links_only_known_contacts(subject):
    prefix = subject.prefix
    role = "security" if prefix == "asn" else "tech"
    changed = roles(prefix, security="nobody") if prefix == "asn" else tag(f"{prefix}:registrant", "nobody")
    for part in (tag(f"{prefix}:add", roles(prefix, **{role: "nobody"})), tag(f"{prefix}:chg", changed)):
        assert "nobody" in subject.sponsor.run(f"{prefix}:update", subject.id + part).expect(2303).reason
