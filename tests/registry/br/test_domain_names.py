"""Labels, equivalence, categories, and what a check says of them."""

import pytest

from simulator.documents.problems import InputError
from tests.support.br import COMPANY, LAME, NAME, PERSON, RIVAL, Provider, a_label, br, br_rig, pendings, rivals
from tests.support.rig import Rig


def entry(reply):
    """What brdomain:cd holds besides the name."""
    (cd,) = reply.expect(1000).find("brdomain:cd")
    return {**cd.attrib, **{each.tag.partition("}")[2]: each.text for each in cd[1:]}}


@pytest.mark.parametrize("label", ["ab", "a" * 26, "ç" * 26, "1a", "a-b", "àáâãéêíóôõúüç"])
def test_a_good_label_gets_a_ticket(label):
    x = Provider(br_rig(), name=f"{label}.com.br")
    assert x.may_request()
    assert x.request().expect(1001).one("domain:name") == x.name


@pytest.mark.parametrize(
    ("name", "code", "cause"),
    [
        ("a.com.br", 2306, "2 to 26"),
        ("é.com.br", 2306, "2 to 26"),
        ("a" * 27 + ".com.br", 2306, "2 to 26"),
        ("123.com.br", 2306, "all digits"),
        ("mañana.com.br", 2306, "U+00F1"),
        ("-ab.com.br", 2005, "hyphen"),
        ("ab-.com.br", 2005, "hyphen"),
        ("a_b.com.br", 2005, "letters"),
        ("loja.br", 2306, "zones"),
        ("com.br", 2306, "zones"),
        ("www.loja.com.br", 2306, "zones"),
        ("loja.com", 2306, "zones"),
    ],
)
def test_a_bad_name_is_refused_and_not_available(name, code, cause):
    x = Provider(br_rig(), name=name)
    assert cause in x.request().expect(code).reason
    reply = x.check().expect(1000)
    assert (reply.one("domain:name/@avail"), reply.find("brdomain:chkData")) == ("0", [])


@pytest.mark.parametrize("name", ["acao.com.br", "a-ca-o.com.br", "açao.com.br", "áçãô.com.br"])
def test_an_equivalent_name_is_open_only_to_the_holder(name):
    rig = br_rig(domains=[{"name": "ação.com.br", "organization": COMPANY}])
    x, y, _ = rivals(rig, name)
    for reply in (y.check(), y.check(asking=False)):
        assert reply.one("domain:name/@avail") == "0"
        assert entry(reply) == {"equivalentName": a_label("ação.com.br"), "organization": COMPANY}
    assert a_label("ação.com.br") in y.request().expect(2306).reason
    assert x.may_request()
    x.open()
    rig.advance("1m")
    assert x.holder() == COMPANY
    assert entry(y.check()) == {"organization": COMPANY}  # §3.1.1: no equivalentName where the name itself is taken
    x.request().expect(2302)


def test_equivalence_stays_within_a_zone():
    _, y, _ = rivals(br_rig(domains=[NAME]), "loja.net.br")
    y.request().expect(1001)


@pytest.mark.parametrize("reserved", ["lojá", "lo-ja.com.br", "LOJA"])
def test_a_reservation_covers_equivalent_names(reserved):
    x = Provider(br_rig(reserved=[reserved]))
    for name in (NAME, "lojá.com.br", "l-oja.com.br"):
        assert x.on(name).check().one("domain:reason") == "Reserved"
        x.request().expect(2306)
    assert x.on("lojas.com.br").may_request()


@pytest.mark.parametrize(
    ("zone", "holders"),
    [
        ("com.br", [COMPANY, PERSON]),
        ("net.br", [COMPANY, PERSON]),
        ("adv.br", [PERSON]),
        ("blog.br", [PERSON]),
        ("ind.br", [COMPANY]),
        ("tv.br", [COMPANY]),
    ],
)
def test_who_may_hold_a_category(zone, holders):
    x = Provider(br_rig(), name=f"loja.{zone}")
    for x.organization in (COMPANY, PERSON, "BR-ABCD-LACNIC"):
        assert x.may_request() == (x.organization in holders)
        assert pendings(x.request().expect(1001 if x.organization in holders else 2306), "doc") == []


@pytest.mark.parametrize("zone", ["org.br", "coop.br", "am.br", "fm.br"])
def test_some_categories_need_documents(zone):
    assert set(pendings(Provider(br_rig(), name=f"loja.{zone}").request(), "doc")) == {"notReceived"}


def test_a_category_is_policy_data():
    rig = br_rig({"categories": {"com.br": {"holders": ["cpf"], "documents": ["CPF", "OAB"]}}})
    Provider(rig).request().expect(2306)
    assert Provider(rig, organization=PERSON).request().all("brdomain:docType") == ["CPF", "OAB"]
    Provider(rig, name="loja.adv.br").request().expect(2306)  # the others stay


def test_a_category_keeps_what_the_policy_leaves_out():
    rig = br_rig({"categories": {"org.br": {"documents": []}, "am.br": {"holders": ["cpf"]}}})
    Provider(rig, name="loja.org.br", organization=PERSON).request().expect(2306)
    assert pendings(Provider(rig, name="loja.org.br").request().expect(1001), "doc") == []
    assert Provider(rig, name="loja.am.br", organization=PERSON).request().all("brdomain:docType") == ["CNPJ", "ANATEL"]


def test_a_new_category_is_served_beside_the_others():
    rig = br_rig({"categories": {"eng.br": {"holders": ["cpf"]}}})
    Provider(rig, name="loja.eng.br").request().expect(2306)
    Provider(rig, name="loja.eng.br", organization=PERSON).request().expect(1001)
    Provider(rig).request().expect(1001)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("policy: {categories: {combr: {}}}", "categories: combr is not a zone of this registry"),
        ("zones: [com.br], policy: {categories: {eng.br: {}}}", "categories: eng.br is not a zone of this registry"),
        ("policy: {review: ['domain:create']}", "review: a .br create is a ticket"),
    ],
)
def test_policy_that_could_never_apply_is_refused(settings, message):
    with pytest.raises(InputError, match=message):
        Rig(f"version: 1\nregistries: {{br: {{{settings}}}}}")


def test_check_shows_tickets_and_honours_the_organization():
    x, y, _ = rivals(br_rig())
    assert entry(x.check()) == {"hasConcurrent": "0", "inReleaseProcess": "0"}
    x.open(LAME)
    assert entry(y.on("lo-ja.com.br").check()) == {"hasConcurrent": "1", "inReleaseProcess": "0", "ticketNumber": "1"}
    assert (x.may_request(), x.available(), y.may_request()) == (False, True, True)
    y.open()
    assert x.check().all("brdomain:ticketNumber") == ["1", "2"]


def test_check_takes_an_organization_that_does_not_exist_yet_but_not_a_wrong_one():
    x = Provider(br_rig(), organization="12.ABC.345/01DE-35")
    assert x.may_request()
    x.organization = "11.222.333/0001-80"
    assert "check digits" in x.check().expect(2005).reason


def test_check_agrees_with_create_on_a_holder_that_cannot_be_used():
    suspended = "12.ABC.345/01DE-35"
    rig = br_rig({"own_organizations_only": True}, organizations=[{"id": suspended, "suspended": True}])
    for provider, code in ((Provider(rig, organization=suspended), 2304), (Provider(rig, "ClientY"), 2201)):
        assert not provider.may_request()
        provider.request().expect(code)


def test_a_domain_passes_to_another_holder_only_if_that_may_hold_it_alone():
    x = Provider(br_rig(domains=[NAME, "lo-ja.com.br", "loja.ind.br"]))
    assert "lo-ja.com.br" in x.change(br("organization", RIVAL)).expect(2305).reason
    x.on("loja.ind.br").change(br("organization", PERSON)).expect(2306)
    x.change(br("organization", "12.ABC.345/01DE-35")).expect(2303)
    x.change(br("organization", "43828151000145")).expect(1000)
    assert x.holder() == RIVAL
