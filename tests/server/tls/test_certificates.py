import errno
import hashlib
import os
import ssl
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address

import pytest
from cryptography import x509
from cryptography.x509.verification import PolicyBuilder, Store
from filelock import FileLock

from simulator.server.tls import certificates
from simulator.server.tls.certificates import (
    Authority,
    TlsError,
    certificate_pem,
    default_tls_dir,
    is_current,
    issue_leaf,
    new_issuer,
    read_chain,
)

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX file modes")


@pytest.fixture
def authority(tmp_path):
    return Authority(tmp_path / "tls")


def leaf_of(credentials):
    return credentials.load()[0][0]


def verify_server(authority, credentials, name):
    verifier = PolicyBuilder().store(Store(read_chain(authority.ca_file))).build_server_verifier(name)
    verifier.verify(leaf_of(credentials), [])


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*.pem")}


@pytest.mark.skipif(sys.platform != "linux", reason="XDG")
def test_the_default_folder_is_in_the_users_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert default_tls_dir() == tmp_path / "eppsim"


def test_the_ca_file_is_absolute_and_holds_no_key(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    ca_file = Authority(tmp_path.joinpath("a", "b").relative_to(tmp_path)).ca_file
    assert ca_file == tmp_path / "a" / "b" / "ca.pem"
    assert b"PRIVATE" not in ca_file.read_bytes()


def test_the_fingerprint_is_the_sha256_of_the_der_form(authority):
    credentials = authority.server_credentials()
    der = ssl.PEM_cert_to_DER_cert(credentials.certificate_file.read_text())
    assert credentials.fingerprint == hashlib.sha256(der).hexdigest()


def test_leaves_are_short_lived_backdated_and_on_p256(authority):
    leaf = leaf_of(authority.server_credentials())
    assert leaf.not_valid_after_utc - leaf.not_valid_before_utc < timedelta(days=398)
    assert leaf.not_valid_before_utc < datetime.now(UTC) - timedelta(hours=1)
    assert leaf.public_key().curve.name == "secp256r1"


@posix_only
def test_keys_are_private_whatever_the_umask(tmp_path):
    before = os.umask(0)
    try:
        authority = Authority(tmp_path)
        authority.server_credentials()
        authority.client_credentials("ClientX")
    finally:
        os.umask(before)
    modes = sorted((b"PRIVATE" in text, path.stat().st_mode & 0o777) for path, text in contents(tmp_path).items())
    assert modes == [(False, 0o644)] * 3 + [(True, 0o600)] * 3


@pytest.mark.parametrize(
    ("given", "checked"),
    [
        ("localhost", x509.DNSName("localhost")),
        ("EPP.Example.", x509.DNSName("epp.example")),
        ("*.ação.example", x509.DNSName("epp.xn--ao-siap.example")),
        ("192.0.2.7", x509.IPAddress(ip_address("192.0.2.7"))),
        ("[2001:DB8:0::1]", x509.IPAddress(ip_address("2001:db8::1"))),
        ("fe80::1%eth0", x509.IPAddress(ip_address("fe80::1"))),
    ],
)
def test_further_names_join_the_loopback_names(authority, given, checked):
    credentials = authority.server_credentials([given])
    loopback = [x509.DNSName("localhost"), x509.IPAddress(ip_address("127.0.0.1")), x509.IPAddress(ip_address("::1"))]
    for name in [checked, *loopback]:
        verify_server(authority, credentials, name)
    assert credentials.fingerprint == authority.server_credentials([given]).fingerprint


@pytest.mark.parametrize(
    "name", ["", ".", "a b", "a..b", "-a.b", "a-.b", "a:700", "a/b", "a\n", "*", "a.*", "256.0.0.1", "x" * 64, "☃.b"]
)
def test_a_bad_name_is_refused(authority, name):
    with pytest.raises(TlsError, match="neither a host name nor an IP address"):
        authority.server_credentials([name])


def test_each_set_of_names_has_its_own_files(authority):
    plain, named = authority.server_credentials(), authority.server_credentials(["a.example", "b_1"])
    before = contents(authority.folder)
    authority.server_credentials(["c.example"])
    assert authority.server_credentials(["B_1", "a.example", "::1", "b_1"]) == named != plain
    assert before.items() < contents(authority.folder).items()


def test_every_client_id_has_one_certificate_inside_the_folder(authority):
    ids = ["ClientX", "clientx", "../../x", "/a/b", "_a_b", "...", "a b", "NUL", "-rf", "ação", "𝕏" * 16]
    issued = [authority.client_credentials(client_id) for client_id in ids]
    before = contents(authority.folder)
    assert [Authority(authority.folder).client_credentials(client_id) for client_id in ids] == issued
    assert contents(authority.folder) == before
    assert len({each.certificate_file.name.lower() for each in issued}) == len(ids)
    assert {each.key_file.resolve().parent for each in issued} == {authority.folder.resolve() / "clients"}
    assert issued[0].certificate_file.name.startswith("ClientX-")


@pytest.mark.parametrize("client_id", ["", "ab", "x" * 17])
def test_a_bad_client_id_is_refused(authority, client_id):
    with pytest.raises(TlsError, match="3 to 16"):
        authority.client_credentials(client_id)


@pytest.mark.parametrize("flaw", ["expired", "expiring", "future", "other CA", "other names"])
def test_an_unfit_leaf_is_reissued_for_the_same_key(authority, flaw):
    credentials = authority.server_credentials()
    ca, key = authority.ca_file.read_bytes(), credentials.key_file.read_bytes()
    age = timedelta(days={"expired": 400, "expiring": 350, "future": -2}.get(flaw, 1))
    unfit = issue_leaf(
        new_issuer() if flaw == "other CA" else authority.issuer,
        leaf_of(credentials).public_key(),
        "localhost",
        names=["a.example"] if flaw == "other names" else certificates.LOCAL_NAMES,
        not_before=datetime.now(UTC) - age,
    )
    credentials.certificate_file.write_bytes(certificate_pem(unfit))
    renewed = Authority(authority.folder).server_credentials()
    verify_server(authority, renewed, x509.DNSName("localhost"))
    assert is_current(leaf_of(renewed), margin=timedelta(days=300))
    assert (authority.ca_file.read_bytes(), renewed.key_file.read_bytes()) == (ca, key)


@pytest.mark.parametrize("part", ["certificate_file", "key_file"])
@pytest.mark.parametrize("damage", ["deleted", "cut short", "another's"])
def test_a_damaged_leaf_is_reissued(authority, part, damage):
    path = getattr(authority.server_credentials(), part)
    if damage == "deleted":
        path.unlink()
    elif damage == "cut short":
        path.write_bytes(path.read_bytes()[:100])
    else:
        path.write_bytes(getattr(authority.client_credentials("ClientX"), part).read_bytes())
    verify_server(authority, authority.server_credentials(), x509.DNSName("localhost"))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("ca.pem", b""),
        ("ca.pem", certificate_pem(new_issuer().certificate)),
        ("ca-key.pem", b"x"),
        ("ca-key.pem", None),
    ],
    ids=["empty certificate", "another certificate", "damaged key", "no key"],
)
def test_a_damaged_ca_is_reported_and_left_alone(authority, name, content):
    path = authority.folder / name
    if content is None:
        path.unlink()
    else:
        path.write_bytes(content)
    before = contents(authority.folder)
    with pytest.raises(TlsError, match="delete") as caught:
        Authority(authority.folder)
    assert str(caught.value).startswith(f"{path}: ")
    assert contents(authority.folder) == before


def test_an_expired_ca_is_reported(monkeypatch, tmp_path):
    monkeypatch.setattr(certificates, "CA_LIFE", timedelta(hours=1))
    with pytest.raises(TlsError, match="check the system clock"):
        Authority(tmp_path)


def test_a_deleted_ca_file_comes_back_the_same(authority):
    before = authority.ca_file.read_bytes()
    authority.ca_file.unlink()
    assert Authority(authority.folder).ca_file.read_bytes() == before


def test_a_file_in_place_of_the_folder_is_reported(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(TlsError, match=r"file: cannot write .*--tls-dir"):
        Authority(tmp_path / "file")


def test_a_failed_write_leaves_nothing_behind(monkeypatch, tmp_path):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(TlsError, match="No space left"):
        Authority(tmp_path)
    assert {path.name for path in tmp_path.iterdir()} <= {".lock"}


def test_a_lock_that_is_never_released_is_reported(monkeypatch, authority):
    monkeypatch.setattr(certificates, "LOCK_TIMEOUT_SECONDS", 0.01)
    with FileLock(authority.folder / ".lock"), pytest.raises(TlsError, match="held by another process"):
        authority.server_credentials()


START = """
import sys
from pathlib import Path
from simulator.server.tls.certificates import Authority, fingerprint_of
print("ready", flush=True)
sys.stdin.read()
authority = Authority(Path(sys.argv[1]))
print(fingerprint_of(authority.issuer.certificate))
print(authority.server_credentials().fingerprint)
print(authority.client_credentials("ClientX").fingerprint)
print(*sorted({"filelock", "idna", "platformdirs", "twisted"} & set(sys.modules)), end="")
"""


def start_together(folder, count):
    command = [sys.executable, "-c", START, folder]
    children = [
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) for _ in range(count)
    ]
    for child in children:
        child.stdout.readline()
    for child in children:
        child.stdin.close()
    outputs = []
    for child in children:
        with child:
            outputs.append(child.stdout.read().split())
    assert [child.returncode for child in children] == [0] * count
    return outputs


def test_processes_that_start_at_once_agree(tmp_path):
    outputs = start_together(tmp_path / "new", 8)
    authority = Authority(tmp_path / "new")
    expected = (
        certificates.fingerprint_of(read_chain(authority.ca_file)[0]),
        authority.server_credentials().fingerprint,
        authority.client_credentials("ClientX").fingerprint,
    )
    assert {tuple(output[:3]) for output in outputs} == {expected}


def test_the_usual_start_writes_nothing_and_imports_no_lock(authority):
    authority.server_credentials()
    authority.client_credentials("ClientX")
    before = contents(authority.folder)
    [output] = start_together(authority.folder, 1)
    assert output[3:] == []
    assert contents(authority.folder) == before
