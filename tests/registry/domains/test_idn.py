"""The IDN mapping draft."""

import unicodedata

import idna
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.domains import Registrar, auth, contact, element, host_objects, period
from tests.support.rig import Rig

SPANISH = "xn--espaol-zwa.example"


def data(table, uname=None):
    stated = f"<idn:uname>{uname}</idn:uname>" if uname else ""
    return f"<idn:data><idn:table>{table}</idn:table>{stated}</idn:data>"


def encoded(label):
    """Punycode alone, so that a label which IDNA forbids can be sent too."""
    return f"xn--{label.encode('punycode').decode()}.example"


def gtld(**keys):
    return Rig({"version": 1, "registries": {"gtld": keys}})


def test_the_exchange_of_the_drafts_examples():
    rig = gtld(zones=["example.com"], contacts=["jd1234", "sh8013"], hosts=["ns1.example.net", "ns2.example.net"])
    x = Registrar(rig, name="xn--espaol-zwa.example.com")
    people = element("registrant", "jd1234") + contact("admin", "sh8013") + contact("tech", "sh8013")
    content = period("2y") + host_objects("ns1.example.net", "ns2.example.net") + people
    x.create(content, data("es", "espa&#xF1;ol.example.com")).expect(1000)
    for asker in (x, Registrar(rig, "ClientY", x.name)):
        info = asker.info(auth()).expect(1000)
        assert (info.one("domain:name"), info.all("domain:status/@s")) == (x.name, ["ok"])
        assert info.all("epp:extension/idn:data/*") == ["es", "español.example.com"]


@pytest.mark.parametrize(
    ("table", "label"),
    [
        *[("es", "pingüino-ñu"), ("pt", "ação"), ("de", "straße"), ("fr", "cœur-août")],
        *[("Grek", "οδός1"), ("Cyrl", "ёжик"), ("Cyrl", "київ")],
    ],
)
def test_shipped_tables(rig, table, label):
    x = Registrar(rig, name=encoded(label))
    assert x.available()
    x.create("", data(table)).expect(1000)
    assert x.info().all("idn:data/*") == [table, f"{label}.example"]


@pytest.mark.parametrize(
    ("name", "extension", "code", "words"),
    [
        (SPANISH, "", 2003, ["idn"]),
        (SPANISH, data("de"), 2306, ["U+00F1", "table de"]),
        (SPANISH, data("xx"), 2306, ["xx", "es, pt"]),
        (encoded("pаypal"), data("Cyrl"), 2306, ["U+0070", "Cyrl"]),
        ("shop.example", data("Grek"), 2306, ["U+0073"]),
        (SPANISH, data("es", "espanol.example"), 2005, ["español.example"]),
        (SPANISH, data("es", "español"), 2005, ["español.example"]),
        (SPANISH, data("es", "espan\u0303ol.example"), 2005, ["NFC"]),
        (encoded("straße"), data("de", "strasse.example"), 2005, ["straße"]),
        (encoded("οδος"), data("Grek", "οδοσ.example"), 2005, ["οδος"]),
        (encoded("a☕"), data("es"), 2005, ["U+2615"]),
        (encoded("n\u0303a"), data("es"), 2005, []),
        (encoded("\u0303a"), data("es"), 2005, []),
        (encoded("aא"), data("es"), 2005, []),
        (encoded("a\ud800"), data("es"), 2005, []),
        ("xn---bbk.example", data("es"), 2005, ["not a valid name"]),
        ("Español.example", data("es"), 2005, [f"send {SPANISH}"]),
        ("straße.example", data("de"), 2005, ["send xn--strae-oqa.example"]),
    ],
)
def test_refusals(rig, name, extension, code, words):
    reason = Registrar(rig, name=name).create("", extension).expect(code).reason
    assert [word for word in words if word not in reason] == []


@pytest.mark.parametrize(
    ("label", "uname"), [("español", "ESPAÑOL"), ("οδος", "ΟΔΟΣ"), ("οδοσ", "ΟΔΟΣ"), ("ᏣᎳᎩ", "ᏣᎳᎩ")]
)
def test_case_means_nothing(label, uname):
    rig = gtld(idn_tables=[{"id": "all", "text": "U+0000..U+FFFF"}])
    Registrar(rig, name=encoded(label).upper()).create("", data("ALL", f"{uname}.example")).expect(1000)
    x = Registrar(rig, name=encoded(label))
    x.create("", data("all")).expect(2302)
    assert x.info().all("idn:data/*") == ["all", f"{label}.example"]


def test_data_is_shown_only_for_an_idn_and_only_if_selected(rig):
    Registrar(rig, name=SPANISH).create("", data("es")).expect(1000)
    assert not Registrar(rig, name=SPANISH, extensions=[]).info().expect(1000).find("idn:data")
    plain = Registrar(rig)
    plain.create("", data("es", "shop.example")).expect(1000)
    assert not plain.info().expect(1000).find("idn:data")


def test_tables_belong_to_zones_and_replace_the_shipped_ones():
    rig = gtld(idn_tables=[{"id": "es", "zones": ["com"]}, "de"])
    outside = Registrar(rig, name=SPANISH)
    assert not outside.available()
    outside.create("", data("es")).expect(2306)
    Registrar(rig, name="xn--espaol-zwa.com").create("", data("es")).expect(1000)
    Registrar(rig, name=encoded("ação")).create("", data("pt")).expect(2306)


def test_a_scenario_takes_unicode_names(rig):
    rig.add(domains=["Straße.example", {"name": "café.example", "idn_table": "fr"}])
    shown = rig.show("domains", "straße.example")
    assert (shown["name"], shown["unicode_name"], shown["idn_table"]) == (encoded("straße"), "straße.example", "de")
    assert rig.show("domains", "café.example")["idn_table"] == "fr"


# The table lists some code points that IDNA forbids, or allows only in some places, so that each judge has its say.
IN_TABLE = "aln1-ñß·ςאب\u0303\u200dÑ☕"
LABELS = st.one_of(
    st.text("aln1-ñßς", min_size=1, max_size=6),
    st.text("añéж", min_size=1, max_size=4),
    st.text(IN_TABLE + "éж", min_size=1, max_size=5),
    st.text("añςß", min_size=40, max_size=60),
    st.text(st.characters(min_codepoint=0x80), min_size=1, max_size=3),
).filter(lambda label: not label.isascii())


def test_a_create_succeeds_exactly_when_idna_and_the_table_allow_the_label():
    text = "\n".join(f"U+{ord(each):04X} # {unicodedata.name(each)}" for each in IN_TABLE)
    x, seen = Registrar(gtld(idn_tables=[{"id": "mixed", "text": text}])), set()

    @settings(max_examples=400, deadline=None, derandomize=True, database=None)
    @given(LABELS)
    def check(label):
        try:
            idna.alabel(label)
            code = 1000 if set(label) <= set(IN_TABLE) else 2306
        except idna.IDNAError:
            code = 2005
        x.name = encoded(label)
        assert x.available() == (code == 1000)
        x.create("", data("mixed")).expect(code)
        seen.add(code)
        if code == 1000:
            assert x.info().one("idn:uname") == f"{label}.example"
            x.delete().expect(1000)

    check()
    assert seen == {1000, 2005, 2306}
