"""What each profile speaks."""

from collections.abc import Callable
from typing import Any, NamedTuple

from simulator.epp import namespaces
from simulator.epp.mappings.base import ObjectMapping, StorelessService
from simulator.epp.mappings.br.asn import AsnMapping
from simulator.epp.mappings.br.domain import BrDomainElements, BrDomainMapping
from simulator.epp.mappings.br.organization import BrContactMapping, BrOrgElements
from simulator.epp.mappings.br.poll import coded_text
from simulator.epp.mappings.change_poll import ChangePoll
from simulator.epp.mappings.contact import ContactMapping
from simulator.epp.mappings.credentials.login_security import LoginSecurity
from simulator.epp.mappings.credentials.secure_auth_info import SecureAuthInfo
from simulator.epp.mappings.credentials.tokens import AllocationTokens
from simulator.epp.mappings.domain import DomainMapping
from simulator.epp.mappings.e164 import E164Mapping
from simulator.epp.mappings.e164epp import EnumDomainMapping, Naptrs
from simulator.epp.mappings.extensions import Extension
from simulator.epp.mappings.fee.charge import Charge, Finance
from simulator.epp.mappings.fee.v0_5 import Fee05
from simulator.epp.mappings.fee.v0_6 import Fee06
from simulator.epp.mappings.fee.v0_7 import Fee07, Fee08, Fee09
from simulator.epp.mappings.fee.v0_11 import Fee011
from simulator.epp.mappings.fee.v0_12 import Fee012
from simulator.epp.mappings.fee.v0_23 import Fee023
from simulator.epp.mappings.fee.v1_0 import Fee
from simulator.epp.mappings.host import HostMapping
from simulator.epp.mappings.idn import Idn
from simulator.epp.mappings.launch.extension import LaunchExtension
from simulator.epp.mappings.maintenance import Maintenance
from simulator.epp.mappings.rgp import GracePeriods
from simulator.epp.mappings.secdns import SecDns
from simulator.epp.mappings.secdns_1_0 import OldSecDns
from simulator.epp.mappings.ttl import Ttls
from simulator.epp.mappings.unhandled import UnhandledNamespaces
from simulator.epp.mappings.verisign.account import Balance, LowBalancePoll
from simulator.epp.mappings.verisign.idn_language import IdnLanguage
from simulator.epp.mappings.verisign.namestore import Namestore
from simulator.epp.mappings.verisign.restore_poll import RestorePoll
from simulator.epp.mappings.verisign.sync import Sync
from simulator.epp.mappings.verisign.whois import WhoisInfo
from simulator.epp.namespaces import ASN, EPP_2001, HOST, IP_NETWORK, short_name
from simulator.epp.own import leniency
from simulator.epp.responses import epp
from simulator.epp.writing import Xml
from simulator.registry.messages import Message

# EPP gives the order of a reply's extensions no meaning, but tests that compare bytes rely on it. Any other follows.
REPLY_ORDER = (
    namespaces.RGP,
    namespaces.LAUNCH,
    namespaces.WHOIS_INF,
    namespaces.NAMESTORE,
    *namespaces.FEE_VERSIONS[1:],
    namespaces.ALLOCATION_TOKEN,
    namespaces.FEE,
)


def plain_text(message: Message[Any], language: str) -> Xml:
    return epp.words("msg", message.text, language)


class Dialect(NamedTuple):
    objects: tuple[type[ObjectMapping[Any]], ...]
    extensions: tuple[Extension, ...]
    optional_extensions: tuple[Extension, ...] = ()  # These are offered only if the policy key `extensions` lists them.
    optional_objects: tuple[StorelessService, ...] = ()  # The same for the policy key `object_services`.
    other_envelopes: tuple[str, ...] = ()
    tolerated_extensions: tuple[str, ...] = ()  # that a login may list though the greeting does not
    tolerated_objects: tuple[str, ...] = ()  # The same for object services. Their commands are still refused.
    repairs: tuple[leniency.Repair, ...] = ()
    poll_text: Callable[[Message[Any], str], Xml] = plain_text

    @property
    def served(self) -> dict[str, str]:
        """The URI of every service that can be offered, by itself and by its last part, such as `rgp-1.0`."""
        uris = [each.xml.namespace for each in self.objects]
        uris += [each.namespace for each in (*self.extensions, *self.optional_extensions)]
        uris += [each.namespace for each in self.optional_objects]
        return {name: uri for uri in uris for name in (short_name(uri), uri)}


DIALECTS = {
    "gtld": Dialect(
        (DomainMapping, HostMapping, ContactMapping),
        (
            SecDns(),
            GracePeriods(),
            ChangePoll(),
            Idn(),
            Fee(),
            AllocationTokens(),
            LaunchExtension(),
            LoginSecurity(),
            UnhandledNamespaces(),
        ),
        optional_extensions=(
            Fee05(),
            Fee06(),
            Fee07(),
            Fee08(),
            Fee09(),
            Fee011(),
            Fee012(),
            Fee023(),
            Charge(),
            SecureAuthInfo(),
            Namestore(),
            IdnLanguage(),
            Sync(),
            WhoisInfo(),
            Ttls(),
        ),
        optional_objects=(Balance(), LowBalancePoll(), RestorePoll(), Maintenance(), Finance()),
    ),
    # This dialect is lenient because Registro.br's own clients need it to be.
    "br": Dialect(
        (BrDomainMapping, BrContactMapping, AsnMapping),
        (BrDomainElements(), BrOrgElements(), OldSecDns(), SecDns()),
        other_envelopes=("",),
        tolerated_extensions=(ASN, IP_NETWORK),
        tolerated_objects=(HOST,),
        repairs=(
            leniency.voice_without_plus,
            leniency.create_without_auth_info,
            leniency.long_throw_away_id,
            leniency.empty_responsible,
            leniency.address_outside_the_domain,
        ),
        poll_text=coded_text,
    ),
    "enum": Dialect(
        (E164Mapping, EnumDomainMapping, HostMapping, ContactMapping),
        (Naptrs(), UnhandledNamespaces()),
        other_envelopes=(EPP_2001,),
    ),
}
