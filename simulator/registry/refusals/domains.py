"""Refusals of a domain's name servers, DNSSEC records, transfer or restore."""

from simulator.registry.refusals.codes import (
    AssociationProhibits,
    MissingParameter,
    NotTransferable,
    PolicyViolation,
    StatusProhibits,
    UnimplementedCommand,
    UnimplementedOption,
    ValueOutOfRange,
    ValueSyntaxError,
)


class TransferTooSoon(NotTransferable):
    words = "{id} cannot be transferred before {time}"


class WrongTransferPeriod(PolicyViolation):
    words = "a transfer adds exactly {added}, not {period}"


class NotRestorable(StatusProhibits):
    words = "this needs {id} to be in {phase}"


class RestoreWithChanges(PolicyViolation):
    words = "a restore changes nothing else: send the changes afterwards"


class MissingRestoreReport(MissingParameter):
    words = "a restore with op=report needs the report"


class UnexpectedRestoreReport(PolicyViolation):
    words = "a restore with op=request has no report: send it next, with op=report"


class SyncWithChanges(PolicyViolation):
    words = "a sync changes nothing else: send the changes in another update"


class SyncTooSoon(PolicyViolation):
    words = "{id} cannot be synced again before {time}, unless it is renewed or transferred"


class SyncDayTooFar(PolicyViolation):
    words = "there is no such day in the year after the expiry, {expires}"


class DomainHasHosts(AssociationProhibits):
    words = "delete or rename the hosts of {id} first: {hosts}"


class WrongNameServerCount(PolicyViolation):
    words = "a delegation has {fewest} to {most} name servers, not {count}"


class WrongNameServerForm(PolicyViolation):
    words = "this registry takes name servers as {form}"


class EmptyDnssecUpdate(MissingParameter):
    words = "secDNS:update needs add, rem or chg"


class MixedDnssecVersions(PolicyViolation):
    words = "a command takes one version of secDNS, not both"


class DnssecOptionNotOffered(UnimplementedOption):
    words = "this registry does not serve the secDNS option {option}"


class MixedDnssecInterfaces(PolicyViolation):
    words = "a domain or a command has dsData or keyData, never both. To switch, remove all"


class DnssecInterfaceNotOffered(PolicyViolation):
    words = "this registry does not take {field}"


class TooManyDnssecRecords(PolicyViolation):
    words = "a domain has at most {most} DNSSEC records"


class WrongDigestLength(ValueSyntaxError):
    words = "a digest of type {type} has {digits} hex digits, and {value} has {actual}"


class WrongKeyProtocol(ValueOutOfRange):
    words = "a key's protocol is always 3, not {value}"


class DnssecValueNotAccepted(PolicyViolation):
    words = "{field} {value} is not accepted; these are: {accepted}"


class RestoreReportNotOffered(UnimplementedCommand):
    words = "this registry takes no restore report: the request alone restores"
