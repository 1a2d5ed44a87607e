"""Contact objects (RFC 5733)."""

import pytest

from tests.support.rig import Rig

NOW, TOMORROW, IN_FIVE_DAYS = (f"2026-01-{day:02}T12:00:00.0Z" for day in (5, 6, 10))
STREETS = "<street>1 Main St</street><street>Unit 2</street>"
ADDRESS = f"<addr>{STREETS}<city>Dover</city><sp>DE</sp><pc>19901</pc><cc>US</cc></addr>"
POSTAL = f'<postalInfo type="int"><name>Ann Lee</name><org>Lee Ltd</org>{ADDRESS}</postalInfo>'
LOCAL = '<postalInfo type="loc"><name>李安</name><addr><city>São Paulo</city><cc>BR</cc></addr></postalInfo>'
PHONES = '<voice x="12">+1.3025550100</voice><fax>+1.3025550101</fax>'
PROOF = "<authInfo><pw>open-sesame</pw></authInfo>"
WRONG = PROOF.replace("open", "Open")
DETAILS = f"{POSTAL}{PHONES}<email>ann@example.com</email>{PROOF}"
DISCLOSE = '<disclose flag="0"><name type="int"/><addr type="loc"/><voice/><email/></disclose>'


def run(client, verb, content="", who="ann1", **options):
    """The content is written without prefixes."""
    prefixed = f"<id>{who}</id>{content}".replace("<", "<contact:").replace("<contact:/", "</contact:")
    return client.run(f"contact:{verb}", prefixed, **options)


def values(reply, *names):
    return [reply.one(f"contact:{name}") for name in names]


def statuses(client, who="ann1"):
    return set(run(client, "info", who=who).expect(1000).all("contact:status/@s"))


@pytest.fixture
def client(rig):
    client = rig.client()
    run(client, "create", DETAILS).expect(1000)
    return client


@pytest.fixture
def gaining(rig, client):
    gaining = rig.client("ClientY")
    run(gaining, "transfer", PROOF, op="request").expect(1001)
    return gaining


def test_check(client):
    reply = run(client, "check", "<id>free1</id><id>ANN1</id>").expect(1000)
    assert reply.all("contact:id") == ["ann1", "free1", "ANN1"]
    assert reply.all("contact:id/@avail") == ["0", "1", "1"]


def test_info_gives_back_what_was_created(rig):
    client = rig.client()
    assert values(run(client, "create", DETAILS).expect(1000), "id", "crDate") == ["ann1", NOW]
    reply = run(client, "info").expect(1000)
    assert reply.all("contact:postalInfo[@type='int']/*[not(*)]") == ["Ann Lee", "Lee Ltd"]
    assert reply.all("contact:addr/*") == ["1 Main St", "Unit 2", "Dover", "DE", "19901", "US"]
    assert values(reply, "voice", "voice/@x", "fax", "fax/@x") == ["+1.3025550100", "12", "+1.3025550101", None]
    assert values(reply, "status/@s", "email", "pw") == ["ok", "ann@example.com", "open-sesame"]
    assert values(reply, "clID", "crID", "crDate") == ["ClientX", "ClientX", NOW]
    assert values(reply, "upID", "upDate", "trDate", "disclose") == [None] * 4
    run(rig.client("ClientY"), "create", DETAILS).expect(2302)


def test_markup_and_spaces_in_text_survive(rig):
    client = rig.client()
    details = DETAILS.replace("Ann Lee", "&lt;b&gt;  A&amp;B\n{0}").replace('x="12"', 'x="&quot;&lt;"')
    run(client, "create", details).expect(1000)
    assert values(run(client, "info"), "name", "voice/@x") == ["<b>  A&B {0}", '"<']


BAD_EMAILS = ["ann", "ann@", "@example.com", "ann@example", "a b@example.com", "a..b@example.com", "a@b@example.com"]
BAD_VALUES = [
    *(("ann@example.com", email, 2005, "email") for email in [*BAD_EMAILS, "é@example.com", "a" * 65 + "@example.com"]),
    *((">US<", f">{country}<", 2004, "cc") for country in ["XX", "UK", "12", "uſ"]),
    (">US<", ">USA<", 2001, "cc"),
    ("Ann Lee", "Ann Lée", 2005, "name"),
    ("Ann Lee", " ", 2005, "name"),
    ("Lee Ltd", "Lée Ltd", 2005, "org"),
    ("Unit 2", "Nº 2", 2005, "street"),
    ("Dover", "Dóver", 2005, "city"),
    (">DE<", ">DÉ<", 2005, "sp"),
    ("19901", "1990¹", 2005, "pc"),
    ("+1.3025550100", "302-555-0100", 2001, "voice"),
    (POSTAL, POSTAL * 2, 2306, "postalInfo"),
    ("<pw>", '<pw roid="SH8013-REP">', 2306, "pw"),
    (PROOF, PROOF + '<disclose flag="0"/>', 2003, "disclose"),
]


@pytest.mark.parametrize(("old", "new", "code", "element"), BAD_VALUES, ids=[row[1][:24] for row in BAD_VALUES])
def test_create_and_update_refuse_the_same_values(client, old, new, code, element):
    details = DETAILS.replace(old, new)
    assert run(client, "create", details, who="new1").expect(code).find(f"epp:value/contact:{element}")
    assert run(client, "update", f"<chg>{details}</chg>").expect(code).find(f"epp:value/contact:{element}")


def test_the_street_line_at_fault_is_quoted(client):
    reply = run(client, "create", DETAILS.replace("Unit 2", "1 Main St  Nº 2"), who="new1")
    assert reply.expect(2005).one("epp:value/contact:street") == "1 Main St  Nº 2"


@pytest.mark.parametrize(
    "email", ["a.b+c@mail.example.com", "o'hara@EXAMPLE.COM", '"a b"@example.com', "a@xn--p1ai.ru"]
)
def test_unusual_addresses_are_kept_as_written(client, email):
    run(client, "update", f"<chg><email>{email}</email></chg>").expect(1000)
    assert run(client, "info").one("contact:email") == email


def test_another_registrar_needs_auth_info_and_is_not_shown_it(rig, client):
    other = rig.client("ClientY")
    run(other, "info").expect(2201)
    run(other, "info", WRONG).expect(2202)
    assert values(run(other, "info", PROOF).expect(1000), "email", "authInfo") == ["ann@example.com", None]
    run(other, "update", "<chg><email>eve@example.com</email></chg>").expect(2201)
    run(other, "delete").expect(2201)


@pytest.mark.parametrize(("roid", "code"), [("MAK21-REP", 1000), ("SH8013-REP", 2202)])
def test_a_password_may_carry_the_roid_of_its_own_contact(rig, roid, code):
    run(rig.client("ClientY"), "info", f'<authInfo><pw roid="{roid}">2fooBAR</pw></authInfo>', who="mak21").expect(code)


def test_an_empty_password_proves_nothing(rig, client):
    empty = "<authInfo><pw/></authInfo>"
    run(client, "update", f"<chg>{empty}</chg>").expect(1000)
    run(rig.client("ClientY"), "transfer", empty, op="request").expect(2202)


@pytest.mark.parametrize(
    ("change", "changed"),
    [
        ('<postalInfo type="int"><name>Ann Wu</name></postalInfo>', {"name": "Ann Wu"}),
        ('<postalInfo type="int"><org/></postalInfo>', {"org": None}),
        (
            '<postalInfo type="int"><addr><city>Oslo</city><cc>no</cc></addr></postalInfo>',
            {"street[1]": None, "city": "Oslo", "sp": None, "pc": None, "cc": "NO"},
        ),
        ("<voice>+47.55501000</voice>", {"voice": "+47.55501000", "voice/@x": None}),
        ("<fax/>", {"fax": None}),
        ("<email>wu@example.com</email>", {"email": "wu@example.com"}),
        ("<authInfo><pw>changed</pw></authInfo>", {"pw": "changed"}),
    ],
)
def test_an_update_changes_only_what_it_names(rig, client, change, changed):
    names = ["name", "org", "street[1]", "city", "sp", "pc", "cc", "voice", "voice/@x", "fax", "email", "pw"]
    before = dict(zip(names, values(run(client, "info"), *names), strict=True))
    rig.advance("1d")
    run(client, "update", f"<chg>{change}</chg>").expect(1000)
    reply = run(client, "info")
    assert values(reply, *names) == list((before | changed).values())
    assert values(reply, "upID", "upDate") == ["ClientX", TOMORROW]


def test_a_second_postal_form_must_be_complete(client):
    run(client, "update", '<chg><postalInfo type="loc"><name>李安</name></postalInfo></chg>').expect(2003)
    run(client, "update", f"<chg>{LOCAL}</chg>").expect(1000)
    reply = run(client, "info")
    assert reply.all("contact:postalInfo/@type") == ["int", "loc"]
    assert reply.all("contact:name") == ["Ann Lee", "李安"]


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("", 2003),
        ("<chg/>", 2003),
        ('<rem><status s="clientDeleteProhibited"/></rem>', 2306),
        *((f'<add><status s="{value}"/></add>', 2306) for value in ["ok", "linked", "serverTransferProhibited"]),
    ],
)
def test_a_refused_update(client, content, code):
    run(client, "update", content).expect(code)


@pytest.mark.parametrize(
    ("lock", "sender", "verb", "content", "op"),
    [
        ("Update", "ClientX", "update", "<chg><fax/></chg>", None),
        ("Delete", "ClientX", "delete", "", None),
        ("Transfer", "ClientY", "transfer", PROOF, "request"),
    ],
)
def test_locks(rig, client, lock, sender, verb, content, op):
    actor, status = rig.client(sender), f'<status s="client{lock}Prohibited"/>'
    run(client, "update", f"<add>{status}</add>").expect(1000)
    assert statuses(client) == {f"client{lock}Prohibited"}
    run(actor, verb, content, op=op).expect(2304)
    run(client, "update", f"<rem>{status}</rem>").expect(1000)
    rig.do("set_status", kind="contact", id="ann1", add=[f"server{lock}Prohibited"])
    run(actor, verb, content, op=op).expect(2304)
    rig.do("set_status", kind="contact", id="ann1", remove=[f"server{lock}Prohibited"])
    run(actor, verb, content, op=op).expect(1001 if op else 1000)


@pytest.mark.parametrize("role", [{"registrant": "ann1"}, {"contacts": {"tech": "ann1"}}])
def test_a_contact_is_linked_while_a_domain_uses_it(rig, client, role):
    rig.add(domains=[{"name": "shop.example", "created": "-1d", **role}])
    assert statuses(client) == {"ok", "linked"}
    run(client, "delete").expect(2305)
    client.run("domain:delete", "<domain:name>shop.example</domain:name>").expect(1000)
    assert statuses(client) == {"ok"}
    run(client, "delete").expect(1000)
    run(client, "info").expect(2303)


def test_disclosure_is_kept_until_it_is_replaced(rig):
    client = rig.client()
    run(client, "create", DETAILS + DISCLOSE).expect(1000)
    run(client, "update", "<chg><fax/></chg>").expect(1000)
    (disclose,) = run(client, "info").find("contact:disclose[@flag='0']")
    shown = [(child.tag.rpartition("}")[2], child.get("type")) for child in disclose]
    assert shown == [("name", "int"), ("addr", "loc"), ("voice", None), ("email", None)]
    run(client, "update", '<chg><disclose flag=" true "><fax/></disclose></chg>').expect(1000)
    reply = run(client, "info")
    assert reply.find("contact:disclose/*") == reply.find("contact:disclose[@flag='1']/contact:fax") != []


def test_policy_may_forbid_disclosure_preferences():
    client = Rig(policy={"contact_disclosure": False}).client()
    assert run(client, "create", DETAILS + DISCLOSE).expect(2308).one("epp:msg") == "Data management policy violation"
    run(client, "create", DETAILS).expect(1000)
    run(client, "update", f"<chg>{DISCLOSE}</chg>").expect(2308)


@pytest.mark.parametrize(
    ("sender", "op", "content", "code"),
    [
        ("ClientY", "request", "", 2003),
        ("ClientY", "request", WRONG, 2202),
        ("ClientX", "request", PROOF, 2106),
        *(("ClientX", op, "", 2301) for op in ["query", "approve", "reject"]),
        ("ClientY", "cancel", "", 2301),
    ],
)
def test_refusals_while_no_transfer_is_pending(rig, client, sender, op, content, code):
    run(rig.client(sender), "transfer", content, op=op).expect(code)


@pytest.mark.parametrize(
    ("sender", "op", "content", "code"),
    [
        *((sender, "request", PROOF, 2300) for sender in ["ClientY", "ClientZ"]),
        *((sender, op, PROOF, 2201) for sender in ["ClientY", "ClientZ"] for op in ["approve", "reject"]),
        *((sender, "cancel", PROOF, 2201) for sender in ["ClientX", "ClientZ"]),
        *((sender, "query", "", 1000) for sender in ["ClientX", "ClientY"]),
        *(("ClientZ", "query", proof, code) for proof, code in [("", 2201), (WRONG, 2202), (PROOF, 1000)]),
    ],
)
def test_who_may_do_what_to_a_pending_transfer(rig, gaining, sender, op, content, code):
    run(rig.client(sender), "transfer", content, op=op).expect(code)


def test_a_request_tells_the_sponsor_and_freezes_the_contact(client, gaining):
    (message,) = client.messages()
    for reply in (message, run(gaining, "transfer", op="query")):
        assert reply.all("contact:trnData/*") == ["ann1", "pending", "ClientY", NOW, "ClientX", IN_FIVE_DAYS]
    assert statuses(client) == {"pendingTransfer"}
    run(client, "update", "<chg><fax/></chg>").expect(2304)
    run(client, "delete").expect(2304)


@pytest.mark.parametrize(
    ("sender", "op", "outcome", "sponsor", "moved"),
    [
        ("ClientX", "approve", "clientApproved", "ClientY", TOMORROW),
        ("ClientX", "reject", "clientRejected", "ClientX", None),
        ("ClientY", "cancel", "clientCancelled", "ClientX", None),
    ],
)
def test_an_answer_ends_the_transfer_for_good(rig, client, gaining, sender, op, outcome, sponsor, moved):
    rig.advance("1d")
    reply = run(rig.client(sender), "transfer", op=op).expect(1000)
    assert values(reply, "trStatus", "acID", "acDate") == [outcome, sender, TOMORROW]
    rig.advance("10d")
    assert values(run(rig.client(sponsor), "info"), "status/@s", "clID", "trDate") == ["ok", sponsor, moved]
    assert [each.messages()[-1].one("contact:trStatus") for each in (client, gaining)] == [outcome] * 2


@pytest.mark.parametrize(
    ("policy", "almost", "password"),
    [({}, "4d23h", "2fooBAR"), ({"transfer_approval": "2h", "clear_auth_info_on_transfer": True}, "1h", None)],
)
def test_the_server_approves_an_unanswered_transfer(policy, almost, password):
    rig = Rig(policy=policy)
    gaining = rig.client("ClientY")
    run(gaining, "transfer", PROOF.replace("open-sesame", "2fooBAR"), who="sh8013", op="request").expect(1001)
    rig.advance(almost)
    run(gaining, "info", who="sh8013").expect(2201)
    rig.advance("1h")
    assert values(run(gaining, "info", who="sh8013"), "clID", "pw") == ["ClientY", password]
    assert gaining.messages()[-1].one("contact:trStatus") == "serverApproved"
    assert statuses(gaining, "sh8013") == {"ok", "linked"}


@pytest.mark.parametrize("outcome", ["approve", "deny"])
@pytest.mark.parametrize(
    ("verb", "content", "before", "after"),
    [
        ("create", DETAILS, None, "ann@example.com"),
        ("update", "<chg><email>wu@example.com</email></chg>", "ann@example.com", "wu@example.com"),
        ("delete", "", "ann@example.com", None),
    ],
    ids=["create", "update", "delete"],
)
def test_offline_review(verb, content, before, after, outcome):
    rig = Rig(policy={"review": [f"contact:{verb}"], "review_after": "1d", "review_outcome": outcome})
    client = rig.client()
    if before:
        run(client, "create", DETAILS).expect(1000)
    held = run(client, verb, content, trid="held-1").expect(1001)
    assert values(run(client, "info"), "status/@s", "email") == [f"pending{verb.title()}", "ann@example.com"]
    run(client, "delete").expect(2304)
    run(rig.client("ClientY"), "transfer", PROOF, op="request").expect(2304)

    rig.advance("2d")
    (message,) = client.messages()
    assert values(message, "id", "id/@paResult", "paDate") == ["ann1", str(int(outcome == "approve")), TOMORROW]
    assert message.all("contact:paTRID/*") == held.all("epp:trID/*")
    email = after if outcome == "approve" else before
    assert values(run(client, "info"), "status/@s", "email") == [email and "ok", email]


def test_an_email_domain_may_have_hyphens_anywhere(client):
    run(client, "create", DETAILS.replace("example.com", "ab--c.example"), who="new1").expect(1000)


@pytest.mark.parametrize("name", ["voice", "fax"])
@pytest.mark.parametrize("number", ["", " "])
def test_an_extension_needs_a_number(client, name, number):
    phone = f'<{name} x="12">{number}</{name}>'
    created = run(client, "create", DETAILS.replace(PHONES, phone), who="bob1")
    for reply in (created, run(client, "update", f"<chg>{phone}</chg>")):
        assert reply.expect(2005).reason == f"{name} has the extension 12 but no number"


def test_an_empty_phone_with_an_empty_extension_removes_the_number(client):
    run(client, "update", '<chg><voice x=""/></chg>').expect(1000)
    assert values(run(client, "info"), "voice") == [None]
