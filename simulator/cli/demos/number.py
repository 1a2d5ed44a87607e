"""One ENUM number, through RFC 4114 and through the 2001 draft's mapping."""

from simulator.cli.demos.commands import auth_info, payload, tag
from simulator.cli.demos.stage import Stage, day, require, require_values, text
from simulator.testing.connection import Response

NUMBER, NAME = "+44 20 7946 0000", "0.0.0.0.6.4.9.7.0.2.4.4.e164.arpa"
SIP = {"order": "10", "pref": "100", "flags": "u", "svc": "E2U+sip", "regex": "!^.*$!sip:ana@example.com!"}
MAIL = SIP | {"order": "20", "svc": "E2U+email:mailto", "regex": "!^.*$!mailto:ana@example.com!"}


def play(stage: Stage) -> None:
    stage.set("enum")
    registrar = stage.session("ClientX")

    stage.step("A telephone number is a domain name")
    require_values(registrar.run("domain:check", NAME), "name", "avail", "1")
    stage.tell(f"{NUMBER}, backwards and digit by digit, is {NAME}. It is available.")

    stage.step("A number must lead somewhere")
    refusal = registrar.run("domain:create", NAME, auth_info(), code=2003)
    stage.tell(f'The registry refuses a plain create: "{text(refusal, "reason")}".')

    stage.step("Register it with a SIP address")
    record = payload("e164epp:create", _naptr("e164epp", SIP))
    created = registrar.run("domain:create", NAME, auth_info(), extension=record)
    info = registrar.run("domain:info", NAME)
    stage.tell(f"It is registered until {day(created, 'exDate')}, and leads to {_targets(info, SIP)}.")

    stage.step("An older client adds an email address")
    registrar.run("e164:update", NAME, tag("e164:add", _naptr("e164", MAIL)))
    info = registrar.run("domain:info", NAME)
    stage.tell("That was the e164 mapping of 2001. Both mappings reach the same number.")
    stage.tell(f"It now leads to {_targets(info, SIP, MAIL)}.")

    stage.step("The last record cannot be removed")
    registrar.run("e164:update", NAME, tag("e164:rem", _naptr("e164", SIP)))
    refusal = registrar.run("e164:update", NAME, tag("e164:rem", _naptr("e164", MAIL)), code=2306)
    info = registrar.run("e164:info", NAME)
    stage.tell(f'The SIP record goes, but not the other: "{text(refusal, "reason")}".')
    stage.tell(f"The number still leads to {_targets(info, MAIL)}.")

    stage.step("Give the number up")
    registrar.run("domain:delete", NAME)
    require_values(registrar.run("domain:check", NAME), "name", "avail", "1")
    stage.tell("There is no redemption period here: the number is free at once.")


def _naptr(prefix: str, record: dict[str, str]) -> str:
    return tag(f"{prefix}:naptr", *(tag(f"{prefix}:{field}", value) for field, value in record.items()))


def _targets(info: Response, *records: dict[str, str]) -> str:
    require("the NAPTR records", info.texts("regex"), [record["regex"] for record in records])
    return " and ".join(regex.split("!")[2] for regex in info.texts("regex"))
