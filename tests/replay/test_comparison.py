import pytest

from simulator.replay.leeway import Leeway
from tests.replay.replies import IETF, compare, info, reply


def leaf(name, *texts):
    return "".join(f"<{name}>{text}</{name}>" for text in texts)


def statuses(*names):
    return "".join(f'<domain:status s="{name}"/>' for name in names)


def checked(*names):
    entries = "".join(
        f'<domain:cd><domain:name avail="{avail}">{name}</domain:name></domain:cd>' for name, avail in names
    )
    return reply(f"<resData><domain:chkData>{entries}</domain:chkData></resData>")


def found(theirs, ours, leeway=None):
    return [(each.level, each.way, each.path.rpartition(":")[2]) for each in compare(theirs, ours, leeway)]


@pytest.mark.parametrize(
    ("name", "theirs", "ours"),
    [
        ("domain:exDate", "2027-04-13T00:00:00+03:00", "2027-04-12T21:00:00.0Z"),
        ("domain:crDate", "2026-12-31T23:59:58.123456789Z", "2027-01-01T00:00:03Z"),
        ("domain:crDate", "2026-01-05T12:00:00", "2026-01-05T12:00:00Z"),
        ("fee:fee", "10", "10.00"),
        ("x:flag", "true", "1"),
        ("domain:name", "\n  a.example\n", "a.example"),
        ("domain:roid", "D5-RXX", "D1-SIM"),
        ("domain:pw", "********", "2fooBAR"),
        ("domain:authInfo", "[REDACTED]", leaf("domain:pw", "2fooBAR")),
        ("host:addr", "2001:DB8:0::1", "2001:db8::1"),
        ("secDNS:digest", "49FD", "49fd"),
        ("domain:name", "a.<!-- b -->example", "a.example"),
    ],
)
def test_a_value_may_be_spelled_in_any_way(name, theirs, ours):
    assert found(info(leaf(name, theirs)), info(leaf(name, ours))) == []


@pytest.mark.parametrize(
    ("name", "theirs", "ours", "way"),
    [
        ("domain:exDate", "2027-01-05T12:00:00Z", "2028-01-05T12:00:00Z", "date"),
        ("domain:exDate", "2027-01-05T12:00:00Z", "2027-01-06T12:00:00Z", "date"),
        ("domain:exDate", "2027-01-05T12:00:00Z", "2027-01-05T12:00:00+01:00", "time"),
        ("domain:exDate", "2027-01-05T12:00:00Z", "2027-01-05T12:01:00Z", "time"),
        ("domain:exDate", "2027-13-45T12:00:00Z", "2027-01-05T12:00:00Z", "value"),
        ("fee:fee", "10.01", "10.00", "value"),
        ("contact:voice", "+1.7035555550", "+1.703555555", "value"),
        ("contact:pc", "01234", "1234", "value"),
        ("x:flag", "true", "0", "value"),
        ("x:status", "active", "paused", "value"),
        ("contact:id", "SH8013", "sh8013", "letter_case"),
        ("domain:pw", "1.0", "1.00", "value"),
        ("contact:cc", "XX", "US", "value"),
    ],
)
def test_another_value_is_a_difference_of_data(name, theirs, ours, way):
    assert found(info(leaf(name, theirs)), info(leaf(name, ours))) == [("data", way, name.partition(":")[2])]


def test_prefixes_transaction_ids_schema_locations_and_defaults_are_free():
    theirs = reply(
        f'<resData>\n <infData xmlns="{IETF}host-1.0" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"'
        ' i:schemaLocation="a b">\n  <addr>192.0.2.1</addr>\n </infData>\n</resData>',
        trid="another",
    ).replace("<msg>", '<msg lang="en">')
    assert found(theirs, info('<host:addr ip="v4">192.0.2.1</host:addr>', "host")) == []


def test_another_code_is_the_only_difference():
    (difference,) = compare(info(statuses("ok")), reply(code=2303, msg="Object does not exist"))
    assert (difference.level, difference.theirs, difference.ours) == ("code", "1000", "2303")


def test_repeated_elements_and_extensions_come_in_any_order():
    hosts, extensions = ["a.example", "b.example"], [leaf("rgp:infData", ""), leaf("secDNS:infData", "")]
    theirs = info(statuses("clientHold", "inactive") + leaf("domain:host", *hosts), extension="".join(extensions))
    ours = info(
        statuses("inactive", "clientHold") + leaf("domain:host", *hosts[::-1]), extension="".join(extensions[::-1])
    )
    assert found(theirs, ours) == []


def test_other_elements_keep_their_order():
    first, second = leaf("domain:clID", "a"), leaf("domain:crID", "a")
    assert found(info(first + second), info(second + first)) == [("data", "order", "infData")]


@pytest.mark.parametrize("size", [3, 40])
def test_the_names_of_a_check_are_paired_by_name(size):
    names = [(f"n{number}.example", 1) for number in range(size)]
    ours = checked(*names[:0:-1], ("n0.example", "false"))
    assert found(checked(*names), ours) == [("data", "value", "name/@avail")]


@pytest.mark.parametrize(
    ("theirs", "ours", "expected"),
    [
        (statuses("inactive", "clientHold"), statuses("inactive"), ("missing", "status[@s='clientHold']")),
        (statuses("ok"), statuses("inactive"), ("value", "status[@s='ok']/@s")),
        ("", leaf("domain:upID", "a"), ("extra", "upID")),
        ("<domain:upID/>", "", ("missing", "upID")),
        (leaf("domain:host", "a", "a"), leaf("domain:host", "a"), ("missing", "host")),
        ('<contact:voice x="1">2</contact:voice>', leaf("contact:voice", "2"), ("missing", "voice/@x")),
    ],
)
def test_what_only_one_side_has_is_one_difference(theirs, ours, expected):
    assert found(info(theirs), info(ours)) == [("data", *expected)]


def test_one_extension_does_not_stand_in_for_another():
    differences = compare(info("", extension="<rgp:infData/>"), info("", extension="<secDNS:infData/>"))
    assert [(each.way, each.path) for each in differences] == [
        ("missing", "extension/rgp:infData"),
        ("extra", "extension/secDNS:infData"),
    ]


def test_another_namespace_is_one_difference():
    ours = info(leaf("domain:name", "a.example") + statuses("ok"))
    assert found(ours.replace(f"{IETF}domain-1.0", "urn:example:domain-xx-1.1"), ours) == [
        ("data", "namespace", "infData")
    ]


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        (reply(msg="OK"), reply(msg="Done")),
        (reply().replace("<msg>", '<msg lang="en-US">'), reply()),
        (reply(code=2303), reply(code=2303, details="<extValue><value><x:a/></value><reason>Why</reason></extValue>")),
        (
            reply('<msgQ count="1" id="1"><msg>Gone</msg></msgQ>'),
            reply('<msgQ count="1" id="2"><msg>Deleted</msg></msgQ>'),
        ),
        (info(leaf("domain:reason", "In use")), info("")),
        (info('<domain:status s="serverHold">Unpaid</domain:status>'), info(statuses("serverHold"))),
    ],
)
def test_what_is_written_for_people_is_words(theirs, ours):
    assert [each.level for each in compare(theirs, ours)] == ["words"]


def test_data_that_a_success_carries_in_its_result_is_data():
    theirs, ours = (reply(details=f"<extValue><value>{leaf('x:a', text)}</value></extValue>") for text in "ab")
    assert found(theirs, ours) == [("data", "value", "a")]


def test_a_mapped_id_counts_in_data_and_in_words():
    theirs, ours = (reply(f"<resData>{leaf('contact:id', key, 'c')}</resData>", msg=f"Made '{key}'.") for key in "ab")
    assert [each.level for each in compare(theirs, ours)] == ["data", "words"]
    assert found(theirs, ours, Leeway(ids={"a": "b"})) == []


@pytest.mark.parametrize(
    "frame", [lambda key: info(leaf("domain:roid", key)), lambda key: reply(f'<msgQ count="1" id="{key}"/>')]
)
@pytest.mark.parametrize("usual", ["1", "77"])
def test_an_id_that_the_server_chose_must_stay_the_same(frame, usual):
    leeway = Leeway()
    counts = [len(compare(frame(key), frame("1"), leeway)) for key in (usual, usual, "5", "5", usual)]
    assert counts == [0, 0, 1, 0, 0]


def test_what_is_not_known_yet_is_left_out():
    theirs, ours = info(leaf("domain:crID", "a") + leaf("domain:upID", "a")), info(leaf("domain:crID", "b"))
    assert len(compare(theirs, ours)) == 2
    assert found(theirs, ours, Leeway(unknown={"crID", "upID"})) == []


def test_a_lone_extension_is_named():
    assert [each.path for each in compare(info(""), info("", extension="<rgp:infData/>"))] == ["extension/rgp:infData"]
