"""The policy keys that say what a registry offers."""

import pytest

from simulator.documents.problems import InputError
from tests.support.domains import Registrar, contact, element
from tests.support.frames import NAMESPACES, command
from tests.support.rig import Rig
from tests.support.watching import entries, report

DOMAIN, HOST, CONTACT, SECDNS, RGP = (NAMESPACES[each] for each in ("domain", "host", "contact", "secDNS", "rgp"))
NEULEVEL, REGISTRY = "urn:ietf:params:xml:ns:neulevel-1.0", "http://registry.example/epp/zone-1.0"
SKIPPED = f'<n:extension xmlns:n="{NEULEVEL}"><n:unspec>a=b</n:unspec></n:extension>'
DS = (
    "<secDNS:create><secDNS:dsData><secDNS:keyTag>1</secDNS:keyTag><secDNS:alg>13</secDNS:alg>"
    f"<secDNS:digestType>2</secDNS:digestType><secDNS:digest>{'AB' * 32}</secDNS:digest>"
    "</secDNS:dsData></secDNS:create>"
)


def registry(**policy):
    return Rig({"version": 1, "registries": {"gtld": {"policy": policy}}})


def offered(rig):
    greeting = rig.connect().greeting
    return greeting.all("epp:objURI"), greeting.all("epp:extURI")


def advice(rig):
    return [each["code"] for each in report(rig)["advice"] if each["code"] != "reused_cltrid"]


def test_the_greeting_has_the_listed_services_in_their_order():
    rig = registry(
        object_services=["host-1.0", REGISTRY, DOMAIN],
        extensions=[RGP, NEULEVEL, "secDNS-1.1"],
        ignored_services=[NEULEVEL, REGISTRY],
    )
    assert offered(rig) == ([HOST, REGISTRY, DOMAIN], [RGP, NEULEVEL, SECDNS])
    assert rig.connect().login(objects=[CONTACT]).code == 2307
    assert rig.client().run("contact:check", "<contact:id>jd1234</contact:id>").code == 2307


def test_an_ignored_extension_may_be_named_though_the_greeting_lacks_it():
    rig = registry(ignored_services=[NEULEVEL])
    assert NEULEVEL not in offered(rig)[1]
    rig.client(extensions=[NEULEVEL])
    assert (entries(rig)[-1]["notes"], advice(rig)) == ([f"{NEULEVEL} is ignored, not simulated"], [])
    assert rig.simulation.world.notices == [f"gtld: these services are ignored, not simulated: {NEULEVEL}"]


@pytest.mark.parametrize(("beside", "key_tags"), [("", []), (DS, ["1"])])
def test_an_ignored_extension_is_skipped_with_a_note_and_advice(beside, key_tags):
    rig = registry(ignored_services=[NEULEVEL])
    x = Registrar(rig)
    x.create(extension=SKIPPED + beside).expect(1000)
    assert (entries(rig)[-1]["notes"], advice(rig)) == ([f"{NEULEVEL} is ignored, not simulated"], ["ignored_service"])
    assert x.info().all("secDNS:keyTag") == key_tags


def test_the_rest_of_a_frame_with_an_ignored_extension_is_still_validated():
    Registrar(registry(ignored_services=[NEULEVEL])).create("<domain:bogus/>", SKIPPED).expect(2001)


def test_a_service_that_eppsim_has_can_be_ignored_too():
    x = Registrar(registry(ignored_services=["secDNS-1.1"]))
    x.create(extension=DS).expect(1000)
    assert not x.info().find("secDNS:infData")


def test_a_command_on_an_ignored_object_service_is_not_simulated():
    rig = registry(ignored_services=[REGISTRY])
    reply = rig.client(objects=[DOMAIN, REGISTRY]).send(command(f'<info><z:info xmlns:z="{REGISTRY}"/></info>'))
    assert (reply.code, "not simulated" in reply.reason, advice(rig)) == (2101, True, ["ignored_service"])


def test_an_unlisted_service_works_and_only_a_tolerated_one_may_be_named():
    policy = {"extensions": [RGP], "unlisted_services": [SECDNS], "hold_to_selection": False}
    rig = registry(**policy)
    assert offered(rig)[1] == [RGP]
    assert rig.connect().login(extensions=[SECDNS]).code == 2103
    Registrar(rig).create(extension=DS).expect(1000)
    assert advice(rig) == []
    assert registry(**policy, tolerated_services=[SECDNS]).connect().login(extensions=[SECDNS]).code == 1000


@pytest.mark.parametrize(
    ("policy", "host_code", "secdns_code"),
    [
        ({}, 2307, 2103),
        ({"hold_to_selection": False}, 1000, 1000),
        ({"hold_to_selection": False, "must_select": [SECDNS]}, 1000, 2103),
    ],
)
def test_services_that_the_login_did_not_name(policy, host_code, secdns_code):
    x = Registrar(registry(**policy), objects=[DOMAIN, CONTACT], extensions=[])
    assert x.session.run("host:check", "<host:name>ns.example.org</host:name>").code == host_code
    assert x.create(extension=DS).code == secdns_code


def test_a_thin_registry_has_no_contacts():
    rig = registry(thin=True)
    assert offered(rig)[0] == [DOMAIN, HOST]
    x = Registrar(rig)
    for content in (element("registrant", "jd1234"), contact("tech", "jd1234")):
        x.create(content).expect(2306)
    x.create().expect(1000)
    for change in ({"add": contact("tech", "a12")}, {"rem": contact("tech", "a12")}):
        x.update(**change).expect(2306)
    assert entries(rig)[-1]["refusal"] == "contact_on_thin_domain"
    with pytest.raises(InputError, match="the registry gtld has no contacts"):
        rig.add(contacts=["jd1234"])
    assert rig.add(generate={"domains": 3})["added"] == {"domains": 3}


def test_a_thin_registry_may_still_list_the_contact_service():
    rig = registry(thin=True, object_services=[DOMAIN, CONTACT])
    rig.client().run("contact:check", "<contact:id>jd1234</contact:id>").expect(2306)
    assert entries(rig)[-1]["refusal"] == "contact_in_thin_registry"


def test_the_data_policy_is_in_the_greeting():
    rig = registry(data_policy={"access": "none", "purposes": ["prov", "other"], "retention": "legal"})
    shown = [each.tag.partition("}")[2] for each in rig.connect().greeting.find("epp:dcp//*[not(*)]")]
    assert shown == ["none", "other", "prov", "ours", "public", "legal"]


@pytest.mark.parametrize(
    ("policy", "error"),
    [
        ({"extensions": [NEULEVEL]}, r"extensions\[0]: unknown extension .* must also be in ignored_services"),
        ({"must_select": ["rgp-1.1"]}, r"must_select\[0]: unknown service"),
        ({"ignored_services": ["neulevel"]}, r"ignored_services\[0]: 'neulevel' is not a URI"),
        ({"object_services": []}, "object_services: a greeting offers at least one"),
        ({"object_services": [HOST], "name_server_form": "hostAttr"}, "there are no host objects"),
        ({"thin": True, "required_contacts": ["tech"]}, "a thin registry has no contacts"),
    ],
)
def test_bad_offers_are_explained(policy, error):
    with pytest.raises(InputError, match=error):
        registry(**policy)
