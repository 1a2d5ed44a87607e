"""Small replies, and outcomes made of them without a player."""

from lxml import etree

from simulator import Exchange, Outcome
from simulator.replay.comparison import differences

IETF = "urn:ietf:params:xml:ns:"
DECLARED = " ".join(f'xmlns:{each}="{IETF}{each}-1.0"' for each in ("domain", "contact", "host", "rgp"))
DECLARED += f' xmlns:secDNS="{IETF}secDNS-1.1" xmlns:fee="{IETF}epp:fee-1.0" xmlns:x="urn:example:x-1.0"'


def reply(content="", code=1000, msg="Done", details="", trid="sv-1"):
    result = f'<result code="{code}"><msg>{msg}</msg>{details}</result>'
    ids = f"<trID><svTRID>{trid}</svTRID></trID>"
    return f'<epp xmlns="{IETF}epp-1.0" {DECLARED}><response>{result}{content}{ids}</response></epp>'


def info(content, kind="domain", extension=""):
    extension = extension and f"<extension>{extension}</extension>"
    return reply(f"<resData><{kind}:infData>{content}</{kind}:infData></resData>{extension}")


def command(content=""):
    return f'<epp xmlns="{IETF}epp-1.0" {DECLARED}><command><create>{content}</create></command></epp>'


def compare(theirs, ours, leeway=None):
    return differences(etree.fromstring(theirs), etree.fromstring(ours), leeway)


def outcome(theirs, ours, request=None, line=1, name="domain:create", refusal=None):
    exchange = Exchange("epp.log", line, None, None, None, request or command(), theirs)
    found = differences(exchange.received, etree.fromstring(ours))
    return Outcome(exchange, name, "compared", "", ours.encode(), refusal, found)


def not_compared(verdict, reason, line=1, is_outage=False):
    exchange = Exchange("epp.log", line, None, None, None, command(), None)
    return Outcome(exchange, "domain:create", verdict, reason, is_outage=is_outage)
