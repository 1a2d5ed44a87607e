"""An operator file, a scenario, a snapshot and a state file of the second release. Never write these again.

That release saved the last two after real traffic, and passes these tests itself.
"""

import json
import shutil
from datetime import datetime

import pytest

from simulator.scenario.format import find
from simulator.server.state.file import StateFile
from simulator.server.state.resuming import read_state, resume
from tests.epp.fee.asking import offer
from tests.scenario.saved_state import SAVED, restored, saved
from tests.support import launch, numbers, verisign
from tests.support.billing import balance, statement
from tests.support.br import Provider, flags, pendings
from tests.support.br_organizations import tag
from tests.support.domains import Registrar, auth, element, period
from tests.support.rig import Rig

FOLDER = SAVED / "second-release"
DAY_SECONDS = 24 * 60 * 60


def content(name):
    return json.loads((FOLDER / name).read_bytes())


def from_scenario():
    return Rig(find(str(FOLDER / "scenario.yaml")), start=None)


def from_snapshot():
    return restored(content("snapshot.json"))


def from_state_file(folder, downtime=0):
    shutil.copy(FOLDER / "state.json", folder)  # A lock is made beside it.
    rig = Rig()
    rig.site.seconds = datetime.fromisoformat(content("state.json")["real_time"]).timestamp() + downtime
    rig.simulation = resume(read_state(StateFile(folder / "state.json")), None, rig.site, None)
    return rig


def opened(kind, folder):
    return (
        from_state_file(folder) if kind == "state file" else from_snapshot() if kind == "snapshot" else from_scenario()
    )


@pytest.fixture(params=["scenario", "snapshot", "state file"])
def any_file(request, tmp_path):
    return opened(request.param, tmp_path)


@pytest.fixture(params=["snapshot", "state file"])
def after_traffic(request, tmp_path):
    return opened(request.param, tmp_path)


def on(rig, registry):
    rig.registry = registry
    return rig


def create_host(rig, name, address):
    return rig.client().run("host:create", tag("host:name", name) + tag("host:addr", address))


def rename_host(rig, name, new_name):
    return rig.client().run("host:update", tag("host:name", name) + tag("host:chg", tag("host:name", new_name)))


def create_shy_contact(rig):
    address = tag("contact:addr", tag("contact:city", "Oslo") + tag("contact:cc", "NO"))
    person = tag("contact:postalInfo", tag("contact:name", "Ada") + address, type="int")
    rest = tag("contact:email", "ada@example.com") + tag("contact:authInfo", tag("contact:pw", "2fooBAR"))
    wish = tag("contact:disclose", "<contact:email/>", flag="0")
    return rig.client().run("contact:create", tag("contact:id", "shy1") + person + rest + wish)


def token(value):
    return tag("allocationToken:allocationToken", value)


def switched(rig):
    """The codes of the commands that a flag of the policy refuses or lets through."""
    replies = {
        "upper_case": Registrar(rig, name="CAPITALS.example").create(),
        "private_addresses": create_host(rig, "ns7.shop.example", "10.0.0.1"),
        "rename_external_hosts": rename_host(rig, "ns1.example.net", "ns2.example.net"),
        "domain_lock_covers_hosts": create_host(rig, "ns1.locked.example", "192.0.2.8"),
        "empty_auth_info": Registrar(rig, name="empty.example").run("create", auth("")),
        "contact_disclosure": create_shy_contact(rig),
        "periods_in_months": Registrar(rig, name="months.example").create(period("24m")),
        "other_transfer_periods": Registrar(rig, "ClientY").request_transfer("2y"),
        "fee_above_price": Registrar(rig, name="dear.example").create("", offer("create", "99.00", currency="EUR")),
    }
    return {flag: reply.code for flag, reply in replies.items()}


def test_the_flags_that_switch_refusals_keep_their_meaning(any_file):
    strict = {
        "upper_case": 2005,
        "private_addresses": 2306,
        "rename_external_hosts": 2304,
        "domain_lock_covers_hosts": 2304,
        "empty_auth_info": 2306,
        "contact_disclosure": 2308,
        "periods_in_months": 2306,
        "other_transfer_periods": 2306,
        "fee_above_price": 2004,
    }
    assert switched(on(any_file, "own")) == strict
    assert switched(on(any_file, "lenient")) == dict.fromkeys(strict, 1000) | {"other_transfer_periods": 1001}
    any_file.add(hosts=["ns3.example.net"])
    rename_host(any_file, "ns3.example.net", "ns3.shop.example").expect(1000)  # rename_needs_glue is off.
    # The scenario sets back one flag of the Google likeness, and the others stay.
    create_host(on(any_file, "app"), "ns1.shop.app", "10.0.0.1").expect(1000)
    Registrar(any_file, name="months.app").create(period("24m")).expect(2306)


def test_the_operators_keep_their_words_and_styles(any_file):
    own = Registrar(on(any_file, "own"))
    assert own.session.greeting.one("epp:svID") == "Particular Registry"
    check = own.run("check", element("name", "nic.example"))
    assert (check.all("domain:name/@avail"), check.all("domain:reason")) == (["false", "false"], ["Taken", "Held back"])
    info = own.info()
    assert info.one("domain:exDate").endswith("-01-05T12:00:00.000Z")
    assert (info.one("domain:hostObj"), info.one("domain:roid")[-8:]) == ("NS1.SHOP.EXAMPLE", "-EXAMPLE")
    held = Registrar(any_file, name="nic.example").create().expect(2304)
    assert (held.one("epp:result/epp:msg"), held.one("epp:reason")) == ("Held back", "Ask the registry")
    assert Registrar(any_file, name="absent.example", language="pt").info().one("epp:result/epp:msg") == "Não há"
    own.renew(current="2001-01-01").expect(2004)
    Registrar(any_file, "ClientY").info().expect(2201)
    check = verisign.Registrar(on(any_file, "com")).check()
    assert check.one("domain:reason") == "Domain exists"
    Provider(on(any_file, "br"), "ClientY").request_transfer().expect(2101)
    Provider(any_file, name="nova.com.br").request(more=flags(3)).expect(2306)


def holds_all_of(now, then):
    """A later release may add keys."""
    if isinstance(then, dict):
        return all(key in now and holds_all_of(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds_all_of, now, then))
    return now == then


def test_nothing_that_was_saved_is_lost(after_traffic):
    now, then = saved(after_traffic), content("snapshot.json")
    for name, parts in then["registries"].items():
        assert [key for key in parts if not holds_all_of(now["registries"][name].get(key), parts[key])] == [], name
    for key in ("faults", "timeline", "expectations", "habits", "random", "registry_order"):
        assert holds_all_of(now[key], then[key]), key


def test_money_tokens_and_passwords_are_as_the_traffic_left_them(after_traffic):
    rig = on(after_traffic, "own")
    assert statement(rig) == ["deposit 500.00", "create -500.00", "create -9.00", "create -10.00", "renew -11.00"]
    Registrar(rig).renew().expect(1000)
    Registrar(rig, name="new.test").delete().expect(1000)
    assert (statement(rig)[-2:], balance(rig)) == (["renew -13.00", "create 10.00"], "167.00")
    Registrar(rig, name="first.example").delete().expect(1000)
    Registrar(rig, name="first.example").create(extension=token("spent123")).expect(2201)
    Registrar(rig, name="third.example").create().expect(2201)
    Registrar(rig, name="third.example").create(extension=token("added123")).expect(1000)
    Registrar(rig, name="later.example").create().expect(2304)
    assert [Registrar(rig, name="flaky.example").run("check").code for _ in range(2)] == [2400, 1000]
    rig.client("ClientY", "launch", password="new-PASS2")
    assert verisign.Registrar(on(rig, "com")).expiry() == "2027-03-15T23:59:59Z"
    assert numbers.records(numbers.Holder(on(rig, "enum")).run("info")) == [numbers.MAIL]


def test_what_was_pending_comes_to_its_end(after_traffic):
    rig = on(after_traffic, "br")
    assert pendings(Provider(rig, name="manca.com.br").ticket(1), "dns") == ["queryRefused"]
    rig.advance("11d")
    assert rig.show("domains", "manca.com.br")["sponsor"] == "ClientX"
    assert on(rig, "own").show("domains", "leaving.example")["sponsor"] == "ClientY"
    assert rig.show("contacts", "owner1")["email"] == "new@example.com"
    assert statement(rig)[-1] == "deposit 7.00"
    messages = {each.one("epp:msgQ/epp:msg"): each.one("epp:msgQ/@id") for each in rig.client().messages()}
    assert messages["Somebody wants it."].endswith("-2026")
    Registrar(rig, name="deleted.example").restore("report").expect(2101)
    on(rig, "launch").do("award_application", registry="launch", id="APP-2")
    assert launch.news(Registrar(rig))[-1] == ("panData", "APP-1", "rejected", "0")
    assert rig.show("domains", "shop.example")["sponsor"] == "ClientY"
    assert rig.simulation.play.report()["passed"]


def test_the_state_file_makes_up_for_the_time_that_its_server_was_down(tmp_path):
    rig = on(from_state_file(tmp_path, downtime=6 * DAY_SECONDS), "app")
    assert rig.connect().greeting.one("epp:svDate") == "2026-01-11T14:00:00.000Z"
    assert rig.show("domains", "shop.app")["sponsor"] == "ClientY"
