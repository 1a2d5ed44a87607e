"""Requirements of RFC 4931 and the IDN draft that no other test proves."""

import pytest

from simulator.documents.problems import InputError
from tests.support import frames
from tests.support.domains import NAME, Registrar, at, auth, element, host_objects, registered, restore

IDN = "xn--espaol-zwa.example"


def test_no_command_takes_a_trailing_dot():
    rig, x, _ = registered()
    dotted = Registrar(rig, name=f"{NAME}.")
    replies = [dotted.create(), dotted.info(), dotted.update(chg=auth()), dotted.renew(current="2027-01-05")]
    replies += [dotted.delete(), dotted.transfer("query"), dotted.request_transfer()]
    replies += [x.update(add=host_objects("ns2.example.net.")), x.update(rem=host_objects("ns1.example.net."))]
    assert {reply.code for reply in replies} == {2005}


def test_ns_holds_one_form_and_is_not_empty(rig):
    attribute = element("hostAttr", element("hostName", "ns.hosting.invalid"))
    for content in ("", element("hostObj", "ns1.example.net") + attribute):
        Registrar(rig).create(element("ns", content)).expect(2001)


@pytest.mark.parametrize("side", ["client", "server"])
@pytest.mark.parametrize("verb", ["Transfer", "Delete"])
def test_a_transfer_or_a_redemption_is_never_paired_with_its_prohibition(side, verb):
    rig, x, y = registered()
    (y.request_transfer() if verb == "Transfer" else x.delete()).expect(1001)
    with pytest.raises(InputError, match=f"pending{verb}"):
        rig.do("set_status", id=NAME, add=[f"{side}{verb}Prohibited"])
    assert x.statuses() == {f"pending{verb}"}


def test_a_domain_that_lapses_loses_its_delete_prohibitions():
    rig, x, _ = registered({"auto_renew": False}, statuses=["clientDeleteProhibited", "serverDeleteProhibited"])
    rig.advance("1y")
    assert x.statuses() == {"pendingDelete"}


def test_a_restore_passes_the_clients_own_lock():
    _, x, _ = registered(statuses=["clientUpdateProhibited"])
    x.delete().expect(1001)
    x.restore("request").expect(1000)


@pytest.mark.parametrize("field", ["delTime", "resTime"])
@pytest.mark.parametrize("time", ["2026-01-05T09:00:00-03:00", "2026-01-05T12:00:00+00:00", "2026-01-05T12:00:00"])
def test_a_restore_report_gives_its_times_in_utc(field, time):
    _, x, _ = registered()
    x.delete().expect(1001)
    x.restore("request").expect(1000)
    report = restore("report").replace(f"{field}>{at('2026-01-05')}", f"{field}>{time}")
    assert x.update(chg="", extension=report).expect(2005).one(f"epp:value/rgp:{field}") == time
    x.restore("report").expect(1000)


@pytest.mark.parametrize("policy", ["minimal", "public"])
def test_every_info_on_an_idn_has_its_data(policy):
    rig, _, _ = registered({"info_for_others": policy}, name="español.example", idn_table="es")
    for client in ("ClientX", "ClientY"):
        assert Registrar(rig, client, IDN).info().expect(1000).all("idn:data/*") == ["es", "español.example"]
    assert not Registrar(rig, "ClientY", IDN, extensions=[]).info().expect(1000).find("epp:extension")


def test_the_least_info_shows_no_other_extension(rig):
    Registrar(rig).create().expect(1000)
    assert Registrar(rig).graces() == {"addPeriod"}
    assert not Registrar(rig, "ClientY").info().expect(1000).find("epp:extension")


@pytest.mark.parametrize(
    ("data", "code"),
    [
        ('<x:data xmlns:x="{}"><x:table>es</x:table></x:data>', 1000),
        ('<data xmlns="{}"><table>es</table></data>', 1000),
        ('<x:data xmlns:x="{}"><x:Table>es</x:Table></x:data>', 2001),
        ('<x:data xmlns:x="{}"><x:uname>español.example</x:uname></x:data>', 2001),
    ],
)
def test_idn_data_needs_its_table_in_any_prefix_but_in_its_own_case(rig, data, code):
    Registrar(rig, name=IDN).create("", data.format(frames.NAMESPACES["idn"])).expect(code)
