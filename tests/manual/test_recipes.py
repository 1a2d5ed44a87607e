"""The recipes that stay on loopback and start quickly. Java, Docker and the shared host are left out."""

import re
import shlex
import shutil
import ssl
import subprocess
from contextlib import suppress

import pytest

from tests.manual.reader import Reader, sections
from tests.support.domains import Registrar
from tests.support.launch import launch
from tests.support.needs import missing
from tests.support.ports import free_ports
from tests.support.server import SocketClient, wait_for

RECIPES = sections("recipes.md")


@pytest.fixture
def reader(server, tmp_path, tls_dir):
    return Reader(tmp_path, EPPSIM_TLS_DIR=str(tls_dir), EPPSIM_CONTROL_URL=server.control_url)


def need(program):
    if not shutil.which(program):
        missing(f"{program} is not installed")


@pytest.mark.parametrize("language", ["Python", "PHP", "Perl", "Node"])
def test_a_client_trusts_the_ca_and_reads_the_greeting(reader, language):
    if language != "Python":
        need(language.lower())
    if language == "Perl" and subprocess.run(["perl", "-MNet::EPP::Client", "-e1"], check=False).returncode:
        missing("Net::EPP is absent: install libnet-epp-perl")
    assert re.search("<svID>eppsim</svID>.*</epp>", reader.follow(RECIPES[language]), re.DOTALL)


def test_the_likeness_refuses_in_its_own_words_and_the_journal_explains(reader, server):
    output = reader.follow(RECIPES["Test against the registry that your client was written for"])
    (refused,) = server.get("/v1/journal?command=domain:info")["items"]
    assert (refused["client"], refused["result"], refused["refusal"]) == ("acme", 2001, "missing_sub_product")
    assert refused["reason"] in output


def test_the_retry_meets_its_expectation(reader):
    output = reader.follow(RECIPES["Check what your client does"])
    assert re.findall(r'result code="(\d+)"', output) == ["2400", "1000"]
    assert "The check is tried again." in (reader.folder / "results.xml").read_text("utf-8")


def test_the_issued_certificate_is_needed_to_log_in(reader, server):
    files = re.findall(r"/[^\s\"]+", reader.follow(RECIPES["Require a client certificate"]))
    server.connect().login("ClientX").expect(2200)
    server.connect(certificate=files).login("ClientX").expect(1000)


@pytest.mark.filterwarnings("ignore:ssl.TLSVersion.TLSv1 is deprecated")
def test_a_tls_1_0_client_is_greeted_through_socat(plain_server, tmp_path):
    need("socat")
    need("openssl")
    certificate, servers = RECIPES["Serve a client that only speaks TLS 1.0"]
    Reader(tmp_path).follow([certificate])
    (port,) = free_ports(1)
    ports = {"7710": port, "7700": plain_server.port()}
    command = re.sub("7710|7700", lambda shown: str(ports[shown[0]]), servers.text.splitlines()[1])
    context = ssl.create_default_context(cafile=tmp_path / "old.pem")
    context.minimum_version = context.maximum_version = ssl.TLSVersion.TLSv1
    context.set_ciphers("AES128-SHA:@SECLEVEL=0")

    def connect():
        with suppress(ConnectionRefusedError):
            return SocketClient("127.0.0.1", port, context, "localhost")

    with subprocess.Popen(shlex.split(command), cwd=tmp_path) as socat:
        try:
            with wait_for(connect, "socat") as client:
                assert client.socket.version() == "TLSv1"
                client.login("ClientX").expect(1000)
        finally:
            socat.terminate()


def test_the_domain_lapses_on_the_days_shown(reader, server):
    reader.follow(RECIPES["Expire a domain"])
    events = server.get("/v1/journal?type=event&name=shop.example")["items"]
    assert [event["time"][:10] for event in events] == ["2030-01-02", "2030-02-01", "2030-02-06"]


def test_the_rehearsal_shows_who_renewed_what(reader, server):
    need("curl")
    reader.variables["no_proxy"] = "*"
    reader.follow(RECIPES["Rehearse next month's renewals"])
    statement = server.get("/v1/registries/gtld/transactions")["items"]
    renewals = [(each["object"], each["command"]) for each in statement]
    assert renewals == [("shop.com", "renew"), ("xn--bcher-kva.de", "auto_renew")]


def test_each_kind_of_poll_message_arrives(reader):
    output = reader.follow(RECIPES["Get every kind of poll message"])
    assert output.count('code="1301"') == 10
    kinds = re.findall(r"<\w+:(trnData|panData|changeData|applicationID)\b", output)
    of_an_application = ["applicationID", "panData", "applicationID"]
    assert kinds == ["changeData", "trnData", "panData", "changeData", *of_an_application, "trnData", "panData"]
    assert "Your balance is low" in output


def test_the_launch_is_rehearsed_until_the_zone_is_open(reader, server):
    reader.follow(RECIPES["Rehearse a launch"])
    Registrar(server).create(extension=launch("create", "open")).expect(1000)
    sponsors = {each["name"]: each["sponsor"] for each in server.get("/v1/registries/gtld/domains")["items"]}
    assert sponsors == {"acme.example": "ClientY", "brand.example": "ClientX", "shop.example": "ClientX"}


def test_the_premium_name_is_paid_for_after_the_deposit(reader, server):
    reader.follow(RECIPES["Buy a premium name, and run out of funds"])
    statement = server.get("/v1/registries/gtld/transactions")["items"]
    assert [(each["object"], each["balance"]) for each in statement] == [(None, "550.00"), ("gold.example", "50.00")]


def test_the_billing_reference_runs(reader, server):
    need("curl")
    blocks = [block for section in sections("reference/billing.md").values() for block in section]
    script = "".join(block.text for block in blocks if block.language == "sh")
    script = script.replace("curl ", "curl --noproxy '*' ").replace("localhost:7780", server.control_url)
    assert '"silver.example"' in reader.run(script)
    prices = server.get("/v1/registries/gtld")["prices"]
    assert (prices["create"], prices["premium"]) == ("12.50", {})
    assert '"type": "deposit"' in reader.output


def test_the_lesson_runs(reader, server):
    server.do("load_scenario", name="lesson")
    server.client("student01", password="Change-me-01")
    output = reader.follow(RECIPES["Teach a class"])
    assert all(words in output for words in ("login", "FAIL  student11: Renew", "Not everyone"))
