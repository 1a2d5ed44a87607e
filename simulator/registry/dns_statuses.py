"""What a scenario can make a name server answer, in the words of draft-neves-epp-brdomain-03 §2.4."""

from typing import Literal

DnsStatus = Literal[
    "authoritativeAnswer",
    "queryTimeOut",
    "nonAuthoritativeAnswer",
    "unknownDomainName",
    "unknownHostName",
    "queryRefused",
    "connectionRefused",
    "canonicalName",
    "soaVersionNotInSync",
    "dnsProtocolLevelError",
    "notInformed",
    "dsOk",
    "dsNotInformed",
    "other",
]
