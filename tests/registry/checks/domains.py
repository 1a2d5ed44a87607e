"""Cases of names, DNSSEC, fees, tokens and launches."""

from tests.epp.marks import sunrise
from tests.registry.checks.stage import FREE, Gtld, Stage, cases_on
from tests.registry.domains.test_variants import ACCENTS, NO_TILDE, with_table
from tests.support import verisign
from tests.support.br_organizations import tag
from tests.support.domains import NAME
from tests.support.launch import CLAIMS, CODE, LANDRUSH, SUNRISE, about, apply, encoded_mark, launch, notice

case = cases_on(Gtld)
SPANISH, JAPANESE = "xn--espaol-zwa.example", "xn--wgv71a.example"


def create_case(refusal, extension="", kept=None, **keys):
    """The create succeeds, and makes the domain with the name `kept`."""
    case(refusal, lambda s: s.new.create(extension=extension), lambda s: s.has("domain", kept or s.new.name), **keys)


def idn(table, name=None):
    return tag("idn:data", tag("idn:table", table) + (tag("idn:uname", name) if name else ""))


def idn_case(refusal, name, extension, tables, **keys):
    def effect(s):
        return s.new.info().expect(1000).all("idn:table") == tables

    case(refusal, lambda s: s.new.create(extension=extension), effect, name=name, **keys)


create_case("name_not_lower_case", name="Free.example", kept=FREE)
create_case("trailing_dot", name=f"{FREE}.", kept=FREE)
create_case("reserved_hyphens", name="ab--c.example")
create_case("reserved", reserved=["free"])
idn_case("missing_idn_table", SPANISH, "", ["es"])
idn_case("unknown_idn_table", SPANISH, idn("xx"), ["es"])
idn_case("character_not_in_idn_table", SPANISH, idn("de"), ["de"])
idn_case("character_out_of_context", SPANISH, idn("own"), ["own"], **with_table(NO_TILDE))
create_case("variant_of_anothers_name", others=[{"name": "frée.example", "sponsor": "ClientY"}], **with_table(ACCENTS))
case(
    "transfer_splits_variants",
    lambda s: s.y.request_transfer(),
    lambda s: s.after("6d").show("domains", s.x.name)["sponsor"] == "ClientY",
    others=["shóp.example"],
    **with_table(ACCENTS),
)
idn_case("unicode_name_mismatch", SPANISH, idn("es", "other.example"), ["es"])
idn_case("unicode_name_not_normalized", SPANISH, idn("es", "espan\u0303ol.example"), ["es"])
idn_case("in_no_idn_table", JAPANESE, "", [], policy={"names": {"idn_table": "inferred"}})
case(
    "in_no_idn_table",
    lambda s: s.new.run("check"),
    lambda s: s.new.available(),
    name=JAPANESE,
    policy={"names": {"invalid_in_check": "refuse"}},
)


def record(kind, **fields):
    return tag(f"secDNS:{kind}", "".join(tag(f"secDNS:{name}", value) for name, value in fields.items()))


def ds(**fields):
    return record("dsData", **{"keyTag": 1, "alg": 13, "digestType": 2, "digest": "AB" * 32} | fields)


def dnssec_case(refusal, content, shown, values, **policy):
    def effect(s):
        return s.new.info().all(f"secDNS:{shown}") == values

    case(refusal, lambda s: s.new.create(extension=tag("secDNS:create", content)), effect, policy=policy)


dnssec_case("wrong_digest_length", ds(digest="AB"), "digest", ["AB"])
dnssec_case("dnssec_value_not_accepted", ds(alg=99, digestType=9), "digestType", ["9"])
dnssec_case("wrong_key_protocol", record("keyData", flags=257, protocol=4, alg=13, pubKey="AQID"), "protocol", ["4"])
dnssec_case("too_many_dnssec_records", ds() + ds(keyTag=2), "keyTag", ["1", "2"], max_dnssec_records=1)
dnssec_case("dnssec_interface_not_offered", ds(), "keyTag", ["1"], dnssec_interface="key")
dnssec_case("dnssec_option_not_offered", tag("secDNS:maxSigLife", 60) + ds(), "maxSigLife", ["60"], dnssec_options=[])
case(
    "empty_dnssec_update",
    lambda s: s.new.create(extension=tag("secDNS:create", ds())) and s.new.update(extension=tag("secDNS:update")),
    lambda s: s.new.info().all("secDNS:keyTag") == ["1"],
)


def fee_case(refusal, left, amount=None, currency="USD", **keys):
    offer = tag("fee:create", tag("fee:currency", currency) + tag("fee:fee", amount)) if amount else ""
    case(refusal, lambda s: s.new.create(extension=offer), lambda s: s.balance == left, **keys)


def price_check(**attributes):
    return tag("fee:check", tag("fee:command", name="create", **attributes))


STRICT = {"fee_style": {"strict_checks": True}}
fee_case("insufficient_funds", "-5.00", balance="5.00")
fee_case("fee_too_low", "90.00", "1.00")
fee_case("fee_too_high", "90.00", "50.00")
case(
    "fee_not_exact",
    lambda s: s.new.create(extension=tag("fee011:create", tag("fee011:fee", "50.00"))),
    lambda s: s.balance == "90.00",
    policy={"extensions": ["fee-0.11"]},
)
fee_case("wrong_currency", "90.00", "10.00", "EUR")
fee_case("unknown_currency", "90.00", "10.00", "QQQ")
fee_case("missing_standard_fee", "90.00")
fee_case("missing_fee", "75.00", prices={"premium": {FREE: {"create": 25}}})
case(
    "unknown_fee_phase",
    lambda s: s.new.run("check", extension=price_check(phase="sunrise")),
    lambda s: s.reply.all("fee:fee") == ["10.00"],
)
case(
    "fee_phase_not_offered",
    lambda s: s.new.run("check", extension=price_check(phase="open")),
    lambda s: s.reply.all("fee:fee") == ["10.00"],
    policy=STRICT,
)
case(
    "fee_name_not_checked",
    lambda s: s.x.run(
        "check",
        extension=tag("fee06:check", tag("fee06:domain", tag("fee06:name", FREE) + tag("fee06:command", "create"))),
    ),
    lambda s: s.reply.all("fee06:fee") == ["10.00"],
    policy=STRICT | {"extensions": ["fee-0.6"]},
)


def token(text):
    return tag("allocationToken:allocationToken", text)


TOKENS = {"tokens": [{"name": FREE, "token": "abc"}], "policy": {"extensions": ["allocationToken-1.0"]}}
create_case("token_required", **TOKENS)
create_case("wrong_token", token("abc"), name="other.example", **TOKENS)
create_case("token_for_another_name", token("abc"), name="other.example", **TOKENS)
case(
    "unknown_token",
    lambda s: s.x.run("renew", tag("domain:curExpDate", s.x.expiry()[:10]), token("xyz")),
    lambda s: s.reply.one("domain:exDate"),
    policy=TOKENS["policy"] | {"checks": {"misplaced_extension": False}},
)
case(
    "token_used",
    lambda s: s.new.create(extension=token("abc")) and s.new.delete() and s.new.create(extension=token("abc")),
    lambda s: s.has("domain", FREE),
    **TOKENS,
)

AT_ONCE = {"applications": False}
IN_CLAIMS = {"phases": [CLAIMS | {"from": "+0s"}], "claims": ["free"]}
create_case("wrong_phase", launch("create", "sunrise"), phases=[LANDRUSH | AT_ONCE])
create_case("claims_or_open_mistaken", launch("create", "claims"))
case(
    "wrong_phase_in_check",
    lambda s: s.new.run("check", extension=launch("check", "claims")),
    lambda s: s.reply.one("launch:name/@exists") == "1",
    phases=[CLAIMS | {"from": "+1d"}],
    claims=["free"],
)
case(
    "claims_period_over",
    lambda s: s.new.run("check", extension=launch("check", "open")),
    lambda s: s.reply.one("launch:name/@exists") == "0",
    claims=["free"],
)
create_case("quiet_period", phases=[LANDRUSH | AT_ONCE | {"from": "+1d"}])
create_case("wrong_launch_type", launch("create", "landrush", type="application"), phases=[LANDRUSH | AT_ONCE])
create_case("missing_mark", launch("create", "sunrise"), phases=[SUNRISE | AT_ONCE])
create_case("unexpected_mark", launch("create", "landrush", CODE), phases=[LANDRUSH | AT_ONCE])
create_case("missing_claims_notice", **IN_CLAIMS)
create_case("unexpected_claims_notice", launch("create", "landrush", notice()), phases=[LANDRUSH | AT_ONCE])
create_case("claims_notice_expired", launch("create", "claims", notice("2026-01-01T00:00:00Z")), **IN_CLAIMS)
create_case(
    "claims_notice_accepted_in_future", launch("create", "claims", notice(accepted="2026-06-01T00:00:00Z")), **IN_CLAIMS
)
case(
    "missing_phase",
    lambda s: s.new.run("check", extension=launch("check")),
    lambda s: s.reply.one("launch:name/@exists") == "1",
    **IN_CLAIMS,
)
case(
    "filed_in_another_phase",
    lambda s: s.new.run("info", extension=about("info", apply(s.new), "sunrise")),
    lambda s: s.reply.one("launch:phase") == "landrush",
    phases=[LANDRUSH],
)


def mark_case(refusal, mark, **keys):
    def act(s):
        signed = mark(s.rig)  # This may advance the clock, and so end the sessions.
        return type(s.new)(s.rig, name=FREE).create(extension=launch("create", "sunrise", signed))

    case(refusal, act, lambda s: s.has("domain", FREE), phases=[SUNRISE | AT_ONCE | {"until": "+100y"}], **keys)


def signed_by_a_stranger(rig):
    return sunrise.encoded(
        sunrise.signed_anew(sunrise.issued(rig, labels=["free"], not_after="+9y"), sunrise.foreign()[1])
    )


def signed_with_a_lapsed_certificate(rig):
    rig.advance("2y")
    return signed_by_a_stranger(rig)


mark_case("mark_signer_untrusted", signed_by_a_stranger)
mark_case(
    "mark_certificate_not_current",
    signed_with_a_lapsed_certificate,
    policy={"checks": {"mark_signer_untrusted": False}},
)
mark_case("mark_does_not_cover", lambda rig: encoded_mark(rig, "other"))
mark_case("mark_expired", lambda rig: encoded_mark(rig, "free", not_before="-2d", not_after="-1d"))
mark_case("mark_not_yet_valid", lambda rig: encoded_mark(rig, "free", not_before="+1d"))


class Verisign(Stage):
    def __init__(self, policy, product="dotCOM"):
        self.rig, _ = verisign.registered(policy=policy)
        self.x = verisign.Registrar(self.rig, product=product)


case = cases_on(Verisign)
for name, product in (
    ("missing_sub_product", None),
    ("unknown_sub_product", "dotORG"),
    ("wrong_sub_product", "dotNET"),
):
    case(name, lambda s: s.x.renew(current="2027-01-05"), lambda s: s.x.expiry()[:10] == "2028-01-05", product=product)
case("sync_too_soon", lambda s: s.x.sync("03-01") and s.x.sync("04-01"), lambda s: s.x.expiry()[:10] == "2027-04-01")


def ttl_case(name, record_type, seconds, stored):
    extension = f'<ttl:update><ttl:ttl for="{record_type}">{seconds}</ttl:ttl></ttl:update>'
    cases_on(Gtld)(
        name,
        lambda s: s.x.session.run("domain:update", f"<domain:name>{NAME}</domain:name>", extension),
        lambda s: s.show("domains", NAME)["ttls"] == stored,
        policy={"extensions": ["ttl-1.0"]},
    )


ttl_case("ttl_out_of_range", "NS", 1, {"NS": 1})
ttl_case("ttl_type_not_offered", "A", 300, {})
