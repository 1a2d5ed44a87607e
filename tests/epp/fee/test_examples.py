"""Each published example command gets a reply with the elements of the example reply."""

import pytest
from lxml import etree

from tests.epp.fee.asking import uris
from tests.support.domains import Registrar
from tests.support.examples import Examples, outline
from tests.support.rig import Rig

FOLDERS = {"fee": "fee-1.0", "fee05": "fee-0.5", "fee06": "fee-0.6", "fee011": "fee-0.11", "fee012": "fee-0.12"}
each_version = pytest.mark.parametrize("version", FOLDERS)
early_drafts = pytest.mark.parametrize("version", ["fee05", "fee06"])


class Stage:
    """The state that the examples presume. Their offer of 5.00 covers each of their periods."""

    def __init__(self, version, sponsor=None, **policy):
        self.version, self.examples = version, Examples(FOLDERS[version])
        year = 2019 if version == "fee" else 2000
        domain = {
            "name": "example.com",
            "sponsor": sponsor,
            "registrant": "jd1234",
            "expires": f"{year}-04-03T22:00:00Z",
        }
        registry = {
            "zones": ["com", "net", "org", "xyz"],
            "policy": {"extensions": uris(version), **policy},
            "prices": {"create": "2.50", "renew": "1.00", "transfer": "5.00"},
            "registrars": [{"id": "ClientX", "balance": "0", "credit_limit": "1000"}, "ClientY"],
            "contacts": [{"id": "jd1234", "roid": "JD1234-REP", "auth_info": "2fooBAR"}, "sh8013"],
            "domains": [domain] if sponsor else [],
        }
        self.rig = Rig({"version": 1, "registries": {"gtld": registry}}, start=f"{year}-03-01T00:00:00Z")
        self.x = Registrar(self.rig, name="example.com")

    def numbers(self, kind):
        return sorted(number for number, path in self.examples.paths.items() if f"-{kind}-" in path.name)

    def send(self, verb, replacing=None):
        (number,) = self.numbers(verb)
        return self.x.session.send(self.examples.frame(number, replacing))

    def assert_has(self, reply, kind, which=0, but=()):
        example = etree.fromstring(self.examples.frame(self.numbers(kind)[which]))
        wanted = fee_paths(example)
        assert wanted
        assert wanted - fee_paths(reply.root) == {f"/epp/response/extension/{kind}/{path}" for path in but}


def fee_paths(root):
    return {path for path, namespace, _, _ in outline(root) if "fee" in namespace}


@each_version
def test_the_folder_holds_only_commands_that_are_sent_here(version):
    verbs = {path.name.split("-")[1] for path in Examples(FOLDERS[version]).paths.values() if "command" in path.name}
    queries = {"fee012": set(), "fee05": {"check", "info"}, "fee06": {"check", "info"}}.get(version, {"check"})
    assert verbs == {"create", "renew", "transfer", "update"} | queries


def test_the_check_of_the_rfc():
    """The example has a price for two years of one name and not of another. Here the limits hold for all names."""
    stage = Stage("fee")
    stage.assert_has(stage.send("check").expect(1000), "chkData", but=["cd/command/reason"])
    stage = Stage("fee", max_period="1y")
    stage.assert_has(stage.send("check").expect(1000), "chkData")


def test_the_check_of_0_11():
    stage = Stage("fee011")
    stage.assert_has(stage.send("check", {"example.xyz": "example.invalid"}).expect(1000), "chkData")
    assert stage.send("check").expect(1000).all("fee011:fee") == ["2.50"] * 3


@early_drafts
def test_the_check_of_an_early_draft_in_one_currency(version):
    stage = Stage(version)
    assert "EUR" in stage.send("check").expect(2004).reason
    reply = stage.send("check", {"EUR": "USD"}).expect(1000)
    stage.assert_has(reply, "chkData")
    assert reply.all(f"{version}:name") == ["example.com", "example.net", "example.org", "example.xyz"]
    assert reply.all(f"{version}:command/@*") == ["sunrise", "claims", "landrush"]


@early_drafts
@pytest.mark.parametrize(("sponsor", "code", "which"), [("ClientX", 1000, 0), (None, 2303, 1)])
def test_info(version, sponsor, code, which):
    stage = Stage(version, sponsor)
    stage.assert_has(stage.send("info").expect(code), "infData", which)


@each_version
def test_create_and_delete(version):
    stage = Stage(version)
    stage.rig.add(domains=["example.net"], hosts=["ns1.example.net", "ns2.example.net"])
    created = stage.send("create").expect(1000)
    stage.assert_has(created, "creData")
    assert created.all(f"{version}:creData/*") == ["USD", "5.00", "-5.00", "1000.00"]
    stage.assert_has(stage.x.delete().expect(1000), "delData")


@each_version
def test_renew(version):
    stage = Stage(version, "ClientX")
    stage.assert_has(stage.send("renew").expect(1000), "renData")


@each_version
def test_update(version):
    """The example offers 5.00 for an update that is free here, and only two versions let a client offer too much."""
    stage = Stage(version, "ClientX")
    if version in ("fee05", "fee"):
        stage.assert_has(stage.send("update").expect(1000), "updData")
    else:
        stage.send("update").expect(2004)


@each_version
def test_transfer_request_and_query(version):
    stage = Stage(version, "ClientY")
    stage.assert_has(stage.send("transfer").expect(1001), "trnData", 1)
    stage.assert_has(stage.x.transfer("query").expect(1000), "trnData", 0)
