import base64
import re
from ipaddress import ip_address, ip_network

import idna
import pytest
from click.testing import CliRunner
from stdnum.br import cnpj, cpf
from stdnum.ee import ik

from simulator import Exchange, Log, anonymized, player_for
from simulator.cli.main import main
from tests.machine import recording
from tests.support.needs import reference_dir

PERSONAL = (
    "name org street city voice fax email id clID crID upID reID acID registrant contact hostObj hostName roid "
    "pw newPW clTRID svTRID ident pubKey digest legalDocument objID"
)


def exchange(request=None, response=None):
    frames = (each and f'<epp xmlns:domain="urn:domain">{each}</epp>' for each in (request, response))
    return Exchange("log", 1, None, 1, None, *frames)


def replaced(tag, *values, attributes=""):
    (new,) = anonymized([exchange("".join(f"<{tag}{attributes}>{each}</{tag}>" for each in values))])
    texts = [each.text for each in new.sent]
    assert not set(texts) & set(values)
    return texts


def test_names_keep_their_zone_their_case_and_their_hosts():
    created = exchange(response="<domain:name>shop.firm.test</domain:name>")
    _, new = anonymized([created, exchange("<name>SHOP.Firm.test</name><hostObj>ns1.shop.firm.test</hostObj>")])
    domain, host = (each.text for each in new.sent)
    assert re.fullmatch(r"(?!SHOP)[A-Z]{4}\.Firm\.test", domain)
    assert re.fullmatch(rf"[a-z]{{2}}\d\.{domain.lower()}", host)


def test_a_bad_name_stays_bad_and_a_reserved_one_stays():
    assert re.fullmatch(r"-[a-z]{3}_[a-z]{2}\.\.test", replaced("name", "-bad_it..test")[0])
    check = '<cd><domain:name avail="0">nic.test</domain:name><domain:reason>Reserved</domain:reason></cd>'
    assert ">nic.test<" in next(anonymized([exchange(response=check)])).response


@pytest.mark.parametrize("name", ["bücher.test", "пример.test", "例子.test", "straße.test", "δοκιμή.test", "مثال.test"])
def test_an_idn_stays_one_and_matches_its_u_label(name):
    unicode, encoded = replaced("name", name, idna.encode(name).decode())
    assert idna.decode(encoded) == unicode


def test_a_bad_a_label_stays_bad():
    with pytest.raises(UnicodeError):
        idna.decode(replaced("name", "xn--abcdef-.test")[0])


def test_a_number_keeps_its_country_and_matches_its_domain():
    content = "<name>3.8.0.0.6.9.2.3.6.1.4.4.e164.arpa</name><regex>!^.*$!tel:+441632960083!</regex>"
    name, regex = (each.text for each in next(anonymized([exchange(content)])).sent)
    digits = "".join(name.split(".")[-3::-1])
    assert regex == f"!^.*$!tel:+{digits}!"
    assert re.fullmatch(r"44(?!1)\d{10}", digits)


def test_addresses_keep_their_kind():
    private, public, short, long, bad = replaced("addr", "10.1.2.3", "8.8.4.4", "2a00::1", "2A00:0::1", "300.1.2.3")
    assert ip_address(private) in ip_network("10.0.0.0/8")
    assert ip_address(public).is_global
    assert ip_address(short) == ip_address(long)
    with pytest.raises(ValueError, match="does not appear"):
        ip_address(bad)


def test_check_digits_are_as_right_or_wrong_as_before():
    person, bare, wrong, company = replaced(
        "organization", "111.444.777-35", "11144477735", "111.444.777-36", "11.222.333/0001-81"
    )
    assert (cpf.is_valid(person), cpf.is_valid(wrong), cnpj.is_valid(company)) == (True, False, True)
    assert cpf.compact(person) == bare
    assert [ik.is_valid(each) for each in replaced("ident", "36805280109", "36805280108", attributes=' cc="EE"')] == [
        True,
        False,
    ]


@pytest.mark.parametrize(
    "content",
    [
        "<msg>Ask Marigold Thistle, marigold@thistle.test, +44.1632960083, about thistle.test at 8.8.4.4</msg>",
        '<x:y xmlns:x="x" name="Marigold"><x:tag>Thistle<![CDATA[Marigold]]></x:tag><!-- Marigold --></x:y>',
        "<msg>Marigold & <name Thistle</name>",
        "<reason>Held for THISTLE</reason>",
    ],
)
def test_values_go_from_messages_unknown_extensions_and_broken_frames(content):
    old = exchange(response=content)
    new, _ = anonymized([old, exchange("<postalInfo><name>Marigold Thistle</name></postalInfo>")])
    assert not re.search(r"marigold|thistle|1632960083|8\.8\.4\.4", new.response, re.IGNORECASE)
    assert (new.received is None) == (old.received is None)


def test_a_servers_words_stay_although_a_domain_has_one():
    refusal = exchange(response="<result><msg>Password is too short</msg></result>")
    assert next(anonymized([refusal, exchange("<name>short.test</name>")])).response == refusal.response


def test_documents_keep_their_size_and_marks_their_structure():
    document, mark = b"%PDF-" + b"Marigold " * 20, b'<mark xmlns="m"><markName>Marigold</markName></mark>'
    new = [
        base64.b64decode(each) for each in replaced("data", *(base64.b64encode(x).decode() for x in (document, mark)))
    ]
    assert (new[0][:5], len(new[0])) == (b"%PDF-", len(document))
    assert re.fullmatch(rb'<mark xmlns="m"><markName>\w{8}</markName></mark>', new[1])
    assert b"Marigold" not in b"".join(new)


def test_no_value_of_the_reference_logs_survives():
    folder = reference_dir() / "logs"
    paths = [*folder.glob("*.jsonl"), *(each for each in folder.glob("clients/*.log") if "packet" not in each.name)]
    assert len(paths) >= 8
    for path in paths:
        old = list(Log(path))
        roots = [root for each in old for root in (each.sent, each.received) if root is not None]
        tags = [f"{{*}}{each}" for each in PERSONAL.split()]
        values = {(each.text or "").strip().lower() for root in roots for each in root.iter(*tags)}
        values = {each for each in values if len(each) > 4 and not re.fullmatch(r"[x*]+|no access", each)}
        text = " ".join(f"{each.client} {each.request} {each.response}" for each in anonymized(old)).lower()
        text = re.sub(r"</?[\w:]+|xmlns\S+|\S+\.xsd", " ", text)
        assert len(values) > 3, path
        words = set(re.findall(r"\w+", text))
        suspects = [each for each in values if words.issuperset(re.findall(r"\w+", each))]
        assert not [each for each in suspects if re.search(rf"\b{re.escape(each)}\b", text)], path


def test_the_command_says_what_it_cannot_promise(tmp_path):
    log, output = recording.write(recording.record(moves=5).lines, tmp_path / "log.jsonl"), tmp_path / "out.jsonl"
    result = CliRunner().invoke(main, ["logs", str(log), "--anonymize", "-o", str(output)])
    assert "Read it before you share it" in result.output
    assert "ClientX" in log.read_text()
    assert "ClientX" not in output.read_text()
    assert len(list(Log(output))) == len(list(Log(log)))


def assert_the_same_verdicts(log, **like):
    before, after = (list(player_for(each, **like).play()) for each in (log, list(anonymized(log))))
    assert sum(each.agrees("code") for each in before) > len(log) / 3
    for old, new in zip(before, after, strict=True):
        if old.command != "poll":  # Messages of one moment are queued in the order of their names.
            assert new.level == old.level, old.exchange.line
            assert new.verdict == old.verdict or old.command == "login"  # Only the original has a default password.


@pytest.mark.parametrize("world", ["gtld", "enum", "br", "verisign"])
def test_a_random_run_replays_as_before(world, tmp_path):
    run = recording.record(world, moves=80, empty=True, settings={"prices": {"create": 10, "renew": 7}})
    log = list(Log(recording.write(run.lines, tmp_path / "log.jsonl")))
    assert_the_same_verdicts(log, scenario=run.script_without_objects)


@pytest.mark.parametrize("name", ["namingo.jsonl", "ee.jsonl"])
def test_a_real_recording_replays_as_before(name):
    assert_the_same_verdicts(list(Log(reference_dir() / "logs" / name)))
