"""IDN variants and context rules (RFC 3743, RFC 4290 and RFC 7940)."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator.documents.problems import InputError
from simulator.registry.domains.variant_index import Variant, VariantIndex
from simulator.scenario.snapshots import snapshot
from tests.registry.domains.test_idn import data, encoded, gtld
from tests.support.domains import Registrar
from tests.support.launch import LANDRUSH, about, apply
from tests.world.test_idn_tables import lgr

ASCII = '<range first-cp="0061" last-cp="007A" tag="plain"/>'
ACCENTS = "U+0030..U+0039\nU+0061..U+007A\nU+00E9;U+0065\nU+00E8;U+0065\nU+00F3;U+006F\nU+00DF;U+0073 U+0073"
NO_TILDE = lgr(ASCII + '<char cp="00F1" when="r"/>', '<rules><rule name="r"><start/><anchor/></rule></rules>')


def with_table(text, **policy):
    return {"idn_tables": [{"id": "own", "text": text}], "policy": {"names": {"idn_variants": True}, **policy}}


def on(rig, label, client="ClientX"):
    return Registrar(rig, client, f"{label}.example" if label.isascii() else encoded(label))


def create(rig, label, client="ClientX"):
    return on(rig, label, client).create("", "" if label.isascii() else data("own")).code


@pytest.mark.parametrize(
    ("held", "wanted"), [("café", "cafe"), ("cafe", "café"), ("café", "cafè"), ("straße", "strasse"), ("ass", "aß")]
)
def test_only_the_sponsor_can_have_a_variant(held, wanted):
    rig = gtld(**with_table(ACCENTS), domains=[f"{held}.example"])
    assert on(rig, wanted, "ClientY").run("check").one("domain:reason") == "Variant of a registered name"
    assert create(rig, wanted, "ClientY") == 2306
    assert Registrar(rig, "ClientY", "cafe.test").create().code == 1000
    assert on(rig, wanted).available()
    assert create(rig, wanted) == 1000
    assert rig.show("domains", f"{held}.example")["variants"] == [on(rig, wanted).name]


def test_nothing_is_blocked_without_the_policy():
    rig = gtld(idn_tables=with_table(ACCENTS)["idn_tables"], domains=["café.example"])
    assert create(rig, "cafe", "ClientY") == 1000
    assert "names.idn_variants" in rig.simulation.world.notices[0]


@pytest.mark.parametrize(
    "line", ["U+00E9|U+00E8:U+0061-U+0065", "00E9(1);00E9(1);00E8(1,2),0061 0065(2)", "U+00E9\tU+00E8\tU+0061 U+0065"]
)
def test_the_columns_of_the_text_forms(line):
    rig = gtld(**with_table(f"U+0061..U+007A\nU+00E8\n{line}"), domains=["café.example"])
    assert [create(rig, each, "ClientY") for each in ("cafè", "cafae", "cafa")] == [2306, 2306, 1000]
    assert rig.simulation.world.notices == []


def test_a_pending_or_deleted_name_blocks_until_it_is_gone_also_after_a_snapshot():
    rig = gtld(**with_table(ACCENTS, review=["domain:create"], add_grace="0s"))
    assert (create(rig, "café"), create(rig, "cafe", "ClientY")) == (1001, 2306)
    rig.do("review", id="café.example", approve=True)
    on(rig, "café").delete().expect(1001)
    rig.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    assert create(rig, "cafe", "ClientY") == 2306
    rig.advance("36d")
    assert create(rig, "cafe", "ClientY") == 1001


def test_a_scenario_cannot_split_a_bundle():
    with pytest.raises(InputError, match=r"domains\[1\].*is a variant of cafe\.example"):
        gtld(**with_table(ACCENTS), domains=["cafe.example", {"name": "café.example", "sponsor": "ClientY"}])


def test_no_transfer_splits_a_bundle():
    rig = gtld(**with_table(ACCENTS), domains=["cafe.example", "café.example", "rose.example"])
    on(rig, "cafe", "ClientY").request_transfer().expect(2305)
    rig.do("change_object", id="café.example", sponsor="ClientY")
    on(rig, "cafe", "ClientY").request_transfer().expect(1001)
    on(rig, "rose", "ClientY").request_transfer().expect(1001)
    assert create(rig, "rosé") == 2306
    rig.advance("5d")
    assert (create(rig, "rosé"), create(rig, "rosé", "ClientY")) == (2306, 1000)


def test_rival_applications_for_variants_are_one_contest():
    rig = gtld(**with_table(ACCENTS), phases=[LANDRUSH, {"phase": "open"}])
    keys = [apply(on(rig, "cafe")), apply(on(rig, "café", "ClientY"), more=data("own"))]
    keys += [apply(on(rig, "cafè"), more=data("own")), apply(on(rig, "rose", "ClientY"))]
    rig.add(domains=["rosé.example"])
    rig.advance("31d")
    assert [rig.show("applications", key)["status"] for key in keys] == [*["pendingAllocation"] * 3, "rejected"]
    rig.do("award_application", id=keys[0])
    assert [rig.show("applications", key)["status"] for key in keys[:3]] == ["allocated", "rejected", "allocated"]


def test_an_award_also_settles_the_winners_variants_that_waited_for_a_rival_of_the_same_name():
    rig = gtld(**with_table(ACCENTS), phases=[LANDRUSH, {"phase": "open"}])
    keys = [apply(on(rig, "cafe")), apply(on(rig, "cafe", "ClientY")), apply(on(rig, "café"), more=data("own"))]
    rig.advance("31d")
    rig.do("award_application", id=keys[0])
    assert [rig.show("applications", key)["status"] for key in keys] == ["allocated", "rejected", "allocated"]


def test_a_withdrawal_shows_its_credit_also_where_it_ends_another_application():
    rig = gtld(**with_table(ACCENTS), phases=[LANDRUSH, {"phase": "open"}])
    key = apply(on(rig, "cafe"))
    apply(on(rig, "café"), more=data("own"))
    apply(on(rig, "cafe", "ClientY"))
    rig.advance("31d")
    rig.add(domains=[{"name": "cafè.example", "sponsor": "ClientZ"}])
    assert on(rig, "cafe").run("delete", "", about("delete", key)).expect(1000).all("fee:credit") == ["-10.00"]


def test_a_label_with_2_to_the_60_variants():
    rig = gtld(**with_table("U+0061;U+0062\nU+0062\nU+0063"), domains=[f"{'a' * 60}.example"])
    assert [create(rig, each, "ClientY") for each in ("ab" * 30, "ab" * 29 + "ac")] == [2306, 1000]


def test_a_variant_holds_only_in_its_context():
    rules = '<rules><rule name="last"><anchor/><look-ahead><end/></look-ahead></rule></rules>'
    table = lgr(ASCII + '<char cp="00E9"><var cp="0065" when="last"/></char>', rules)
    rig = gtld(**with_table(table), domains=["café.example", "etat.example", "rose.example"])
    assert [create(rig, each, "ClientY") for each in ("cafe", "état", "rosé")] == [2306, 1000, 2306]
    assert rig.simulation.world.notices == []


def ruled(rule, key="when", more=""):
    entry = f'<char cp="00F1" {key}="r"/>'
    return gtld(**with_table(lgr(ASCII + entry, f'<rules>{more}<rule name="r">{rule}</rule></rules>')))


VOWELS = '<class name="v">0061 <!-- a --> 0065-0065</class>'
CONSONANT = '<difference><class from-tag="plain"/><class by-ref="v"/></difference>'


@pytest.mark.parametrize(
    ("rule", "matching", "other"),
    [
        ('<look-behind><class by-ref="v"/></look-behind><anchor/>', "beño", "añbñ"),
        (f"<anchor/><look-ahead>{CONSONANT}</look-ahead>", "añb", "aña"),
        ('<look-behind><start/><any count="2:3"/></look-behind><anchor/>', "abcñ", "abcdñ"),
        ('<choice><char cp="0078 0079"/><rule><char cp="007A"/><end/></rule></choice>', "ñaz", "zñx"),
        ('<anchor/><look-ahead><class property="gc:Ll" count="2+"/><end/></look-ahead>', "ñab", "aña"),
    ],
)
def test_context_rules_on_code_points(rule, matching, other):
    rig = ruled(rule, more=VOWELS)
    assert (on(rig, other).available(), create(rig, other), create(rig, matching)) == (False, 2306, 1000)
    assert create(ruled(rule, "not-when", VOWELS), matching) == 2306


def test_nested_repetitions_do_not_backtrack():
    rig = ruled('<rule count="0+">' * 8 + '<any count="0:999999999"/>' + "</rule>" * 8 + '<char cp="007A"/>')
    assert (create(rig, "a" * 50 + "ñ"), create(rig, "a" * 50 + "ñz")) == (2306, 1000)


def test_the_notice_names_what_is_still_not_applied():
    rig = ruled('<class property="jt:D"/>', more='<rule name="w"><start/></rule><action disp="invalid" match="w"/>')
    assert create(rig, "año") == 1000
    assert rig.simulation.world.notices[0].endswith("property jt (1), whole-label rules (1), actions (1)")


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ('<rule by-ref="r"/>', "refers to itself"),
        ('<class by-ref="none"/>', "no class 'none'"),
        ('<any count="3:2"/>', "a count is"),
        ("<class>61</class>", "not a code point"),
        ("<some/>", "<some> has no place"),
    ],
)
def test_a_bad_rule_is_refused_with_its_line(rule, message):
    with pytest.raises(InputError, match=f"line 5: .*{message}"):
        ruled(rule)


@settings(max_examples=100, deadline=None)
@given(st.lists(st.tuples(*[st.text("abcdef", max_size=3)] * 2), min_size=1, max_size=5))
def test_variants_share_their_index_label_whatever_the_table(pairs):
    index = VariantIndex(Variant(*pair) for pair in pairs)
    one, other = ("x".join(side) for side in zip(*pairs, strict=True))
    assert index.index_label(one) == index.index_label(other)
    assert index.are_variants(one, other)
