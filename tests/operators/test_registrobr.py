"""Each row of what Registro.br is known to answer, and that the plain profile goes on following the draft."""

import re

import pytest

from simulator.documents.problems import InputError
from simulator.scenario.format import shipped
from tests.support.br import COMPANY, GOOD, NAME, PERSON, Provider, flags
from tests.support.br_organizations import CNPJ, Organization, contact_body, roles, tag
from tests.support.domains import auth
from tests.support.needs import reference_dir
from tests.support.rig import Rig


def likeness(start="2026-01-05T12:00:00Z", **seeds):
    rig = Rig(shipped("registrobr"), start=start)
    rig.add(**{"domains": [{"name": NAME, "nameservers": list(GOOD), "expires": "+1d"}]} | seeds)
    return rig


def codes(session):
    return [int(each.one("epp:msg/epp:code")) for each in session.messages()]


def test_the_open_categories_and_who_may_hold_them():
    text = (reference_dir() / "operators" / "README.md").read_text("utf-8")
    rig, tried = likeness(organizations=[PERSON]), 0
    company, person = Provider(rig), Provider(rig, organization=PERSON)
    for holders, expected in (("CPF or CNPJ", [True, True]), ("CPF", [False, True]), ("CNPJ", [True, False])):
        for label in re.search(rf"^- {holders}: (.*?)\n(- |\n)", text, re.S | re.M)[1].split():
            assert [each.on(f"nova.{label}.br").may_request() for each in (company, person)] == expected, label
            tried += 1
    assert tried == 120
    assert not Provider(Rig(registry="br"), name="nova.app.br").may_request()


def test_a_scenario_may_keep_only_some_zones():
    rig = Rig({"version": 1, "registries": {"br": {"like": "registrobr", "zones": ["dev.br"]}}})
    assert rig.simulation.world.registry("br").zones.names == ("dev.br",)


@pytest.mark.parametrize("spelled", [CNPJ, f"0{CNPJ}", "11222333000181"])
def test_a_cnpj_is_always_padded(spelled):
    organization = Organization(likeness().client(), spelled)
    shown = [organization.create().expect(1001), organization.info(), organization.session.poll()]
    assert [each.one("brorg:organization") for each in shown] == ["011.222.333/0001-81"] * 3


def test_times_end_in_a_zero_tenth():
    session = likeness(start="2026-01-05T12:00:00.7Z").client()
    assert session.greeting.one("epp:svDate") == "2026-01-05T12:00:00.0Z"


def test_an_empty_voice_is_refused():
    empty = contact_body().replace("<contact:email>", "<contact:voice/><contact:email>")
    session = likeness().client()
    session.run("contact:create", empty).expect(2306)
    session.run("contact:update", tag("contact:id", "fan") + tag("contact:chg", "<contact:voice/>")).expect(2306)
    Organization(session).run("create", empty, roles("brorg", admin="fan")).expect(2306)
    session.run("contact:create", contact_body()).expect(1000)
    Rig(registry="br").client().run("contact:create", empty).expect(1000)


def test_a_deposit_is_code_301_and_its_ack_has_a_queue():
    rig = likeness()
    rig.do("deposit", amount="100.00")
    session = rig.client()
    message = session.poll()
    names = [each.tag.partition("}")[2] for each in message.find("epp:msgQ/epp:msg/*")]
    assert (message.one("epp:code"), names) == ("301", ["code", "txt", "depositValue", "creditBalance"])
    assert session.ack(message.one("epp:msgQ/@id")).expect(1000).one("epp:msgQ/@count") == "0"


def test_a_low_balance_is_code_300_and_a_domains_codes_are_up_to_20():
    settings = {"like": "registrobr", "registrars": [{"id": "ClientX", "balance": "50", "low_balance": "20"}]}
    rig = Rig({"version": 1, "registries": {"br": settings | {"contacts": ["fan"], "organizations": [COMPANY]}}})
    provider = Provider(rig)
    provider.open()
    rig.advance("2y")
    low, *rest = codes(provider.session)
    assert (low, len(rest), all(1 <= code <= 20 for code in rest)) == (300, 3, True)


def test_an_expired_domain_is_frozen_for_104_days():
    rig = likeness()
    provider = Provider(rig)
    rig.advance("104d")
    provider.info().expect(1000)
    rig.advance("1d")
    provider.info().expect(2303)


def test_only_the_first_release_flag_is_taken():
    provider = Provider(likeness(), name="nova.com.br")
    for refused in (flags(2), flags(1, 3)):
        provider.request(more=refused).expect(2306)
    ticket = provider.open(more=flags(1))
    provider.amend(ticket, flags(lowered=[2])).expect(2306)
    provider.amend(ticket, flags(lowered=[1])).expect(1000)


def test_a_domain_moves_on_the_web_and_not_over_epp():
    rig = likeness()
    losing, gaining = Provider(rig), Provider(rig, "ClientY")
    gaining.transfer("request", auth()).expect(2101)
    expiry = losing.expiry()
    rig.do("change_provider", id=NAME, client="ClientY")
    assert (gaining.info().one("domain:clID"), gaining.expiry()) == ("ClientY", expiry)
    assert codes(losing.session) == codes(gaining.session) == [3]
    with pytest.raises(InputError, match=r"id: ClientY is the provider of loja\.com\.br already"):
        rig.do("change_provider", id=NAME, client="ClientY")


def test_another_providers_organization_must_change_provider_first():
    rig = likeness()
    gaining = Provider(rig, "ClientY", "nova.com.br")
    gaining.request().expect(2201)
    rig.do("change_provider", kind="organization", id=COMPANY, client="ClientY")
    gaining.request().expect(1001)
    assert codes(rig.client()) == codes(gaining.session) == [101]


def test_each_registrar_gets_a_holder_of_its_own_where_seeds_name_none():
    rig = likeness(domains=[{"name": f"{client}.adv.br", "sponsor": client} for client in ("ClientX", "ClientY")])
    assert Provider(rig, name="clientx.adv.br").holder() != Provider(rig, name="clienty.adv.br").holder()
    assert rig.add(generate={"domains": 20})["added"] == {"domains": 20}


def test_the_portuguese_texts():
    rig = likeness()
    provider = Provider(rig, language="pt")
    refusing = tag("domain:ns", tag("domain:hostAttr", tag("domain:hostName", "ns.queryrefused.sim.test")))
    lame = provider.update(add=refusing)
    replies = [lame, provider.renew(current="2000-01-01"), provider.on("nada.com.br").info()]
    assert [(each.code, each.one("epp:result/epp:msg[@lang='pt']")) for each in replies] == [
        (2308, "Violação na política de gerência de dados"),
        (2306, "Erro no valor do parâmetro"),
        (2303, "Objeto não existe"),
    ]
    assert lame.reason == "Consulta recusada"
    assert Provider(rig, name="nada.com.br").info().one("epp:result/epp:msg") == "Object does not exist"
