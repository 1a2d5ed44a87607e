"""TLS as a client meets it on the real process."""

import socket
import ssl
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

import pytest

from simulator.server.tls.certificates import Authority
from tests.support import frames
from tests.support.server import PATIENCE_SECONDS, Server, framed, wait_for


def has_ipv6_loopback():
    with suppress(OSError), socket.create_server(("::1", 0), family=socket.AF_INET6):
        return True
    return False


def digest_of(certificate_file):
    return sha256(ssl.PEM_cert_to_DER_cert(Path(certificate_file).read_text())).hexdigest()


def failed_handshake(server):
    (entry,) = wait_for(lambda: server.get("/v1/journal")["items"], "the journal's entry")
    assert (entry["command"], entry["ran"], entry["result"]) == ("connect", False, None)
    return entry["reason"]


def issue(server, client):
    issued = server.do("issue_certificate", client=client)
    assert issued["fingerprint"] == digest_of(issued["certificate_file"])
    return issued["certificate_file"], issued["key_file"]


def with_certificate_on_file(certificate):
    return {"version": 1, "registries": {"gtld": {"registrars": [{"id": "ClientX", "certificate": certificate}]}}}


@pytest.fixture(scope="module")
def other_authority(tmp_path_factory):
    return Authority(tmp_path_factory.mktemp("other-ca"))


@pytest.mark.parametrize(
    "address",
    ["localhost", "127.0.0.1", pytest.param("::1", marks=pytest.mark.skipif(not has_ipv6_loopback(), reason="no ::1"))],
)
def test_each_loopback_name_is_served_and_certified(server, address):
    server.connect(address=address).login().expect(1000)


@pytest.mark.parametrize("version", [ssl.TLSVersion.TLSv1_2, ssl.TLSVersion.TLSv1_3], ids=["1.2", "1.3"])
def test_a_session_ends_with_close_notify_in_both_directions(server, version):
    context = server.tls_context()
    context.minimum_version = context.maximum_version = version
    client = server.connect(context=context)
    client.socket.suppress_ragged_eofs = False
    client.login().expect(1000)
    client.send(frames.command("<logout/>")).expect(1500)
    client.expect_closed()
    assert client.socket.unwrap().recv(1) == b""


def test_the_certificate_is_valid_whatever_the_virtual_clock_says(server):
    server.do("advance_clock", by="30y")
    server.connect(certificate=issue(server, "ClientX")).login().expect(1000)


def test_a_client_that_trusts_another_ca_gives_up_and_the_server_goes_on(server, other_authority):
    with pytest.raises(ssl.SSLCertVerificationError):
        server.connect(context=ssl.create_default_context(cafile=other_authority.ca_file))
    assert "must trust the CA file" in failed_handshake(server)
    server.connect().login().expect(1000)


def test_a_client_with_rsa_suites_alone_is_told_why(server):
    context = server.tls_context()
    context.maximum_version = ssl.TLSVersion.TLSv1_2
    context.set_ciphers("ECDHE-RSA-AES128-GCM-SHA256")
    with pytest.raises(ssl.SSLError):
        server.connect(context=context)
    assert "ECDSA" in failed_handshake(server)


@pytest.mark.parametrize(
    ("text", "advice"),
    [(framed(frames.HELLO), "--no-tls"), (b"GET / HTTP/1.1\r\n\r\n", "control port"), (b"", None)],
    ids=["epp", "http", "nothing"],
)
def test_plain_text_on_the_tls_port_gets_no_greeting(server, text, advice):
    with socket.create_connection(("localhost", server.port()), PATIENCE_SECONDS) as tcp, tcp.makefile("rb") as stream:
        if text:
            tcp.sendall(text)
        else:
            tcp.shutdown(socket.SHUT_WR)
        assert stream.read()[:1] in (b"", b"\x15")  # at most a TLS alert
    assert advice in failed_handshake(server) if advice else server.get("/v1/journal")["items"] == []
    server.connect().login().expect(1000)


def test_without_tls_no_certificate_is_made_or_issued(tmp_path):
    with Server("--no-tls", tls_dir=tmp_path / "tls") as server:
        server.connect().login().expect(1000)
        assert server.info["ca_file"] is None
        assert server.request("GET", "/v1/ca.pem").status == 404
        for refused in (
            server.attempt("issue_certificate", client="ClientX"),
            server.attempt("load_scenario", scenario=with_certificate_on_file("issued")),
            server.attempt("load_scenario", scenario=with_certificate_on_file("ab" * 32)),
        ):
            assert refused.status == 400
            assert "TLS" in refused.json["detail"]
        server.connect().login().expect(1000)
    assert not (tmp_path / "tls").exists()


def test_the_users_own_certificate_is_served(tls_dir, other_authority):
    own = other_authority.server_credentials(["epp.own.example"])
    with Server("--cert", own.certificate_file, "--key", own.key_file, tls_dir=tls_dir) as server:
        context = ssl.create_default_context(cafile=other_authority.ca_file)
        client = server.connect(context=context, server_name="epp.own.example")
        client.login().expect(1000)
        assert sha256(client.socket.getpeercert(binary_form=True)).hexdigest() == digest_of(own.certificate_file)


def test_two_servers_that_start_at_once_share_one_ca_and_keep_their_own_names(tmp_path):
    named = Server("--tls-name", "epp.example", "--tls-name", "192.0.2.7", tls_dir=tmp_path).launch()
    with Server(tls_dir=tmp_path) as usual, named:
        assert named.ca_file == usual.ca_file == str(tmp_path / "ca.pem")
        for name in ("localhost", "epp.example", "192.0.2.7"):
            named.connect(server_name=name).login().expect(1000)
        usual.connect().login().expect(1000)
        with pytest.raises(ssl.SSLCertVerificationError, match="mismatch"):
            usual.connect(server_name="epp.example")


def test_an_issued_certificate_is_needed_until_the_next_reset(server):
    own, anothers = issue(server, "ClientX"), issue(server, "ClientY")
    assert "certificate" in server.connect().login().expect(2200).reason
    server.connect(certificate=anothers).login().expect(2200)
    server.connect(certificate=own).login(password="not-this").expect(2200)
    server.connect(certificate=own).login().expect(1000)
    server.connect().login("ClientZ").expect(1000)
    server.connect(certificate=own).login("ClientZ").expect(1000)
    server.do("reset")
    server.connect().login().expect(1000)


def test_a_scenario_may_ask_for_the_issued_certificate(server):
    certificate = issue(server, "ClientX")
    server.do("load_scenario", scenario=with_certificate_on_file("issued"))
    server.connect().login().expect(2200)
    server.connect(certificate=certificate).login().expect(1000)


@pytest.mark.parametrize("spell", [bytes.hex, lambda digest: digest.hex(":").upper()], ids=["plain", "openssl"])
def test_a_scenario_may_name_any_certificate_by_its_fingerprint(server, other_authority, spell):
    ours, foreign = issue(server, "ClientX"), other_authority.client_credentials("ClientX")
    fingerprint = spell(bytes.fromhex(digest_of(foreign.certificate_file)))
    server.do("load_scenario", scenario=with_certificate_on_file(fingerprint))
    server.connect(certificate=ours).login().expect(2200)
    server.connect(certificate=(foreign.certificate_file, foreign.key_file)).login().expect(1000)
