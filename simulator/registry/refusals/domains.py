"""Refusals of a domain's name servers, DNSSEC records, transfer or restore."""

from simulator.registry.refusals.codes import (
    AssociationProhibits,
    Essential,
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
    when_off = "The transfer begins."
    keys = ("transfer_lock",)


class WrongTransferPeriod(PolicyViolation):
    words = "a transfer adds exactly {added}, not {period}"
    when_off = "The transfer adds the period that it names."
    usually_on = False
    keys = ("transfer_period",)


class NotRestorable(StatusProhibits):
    words = "this needs {id} to be in {phase}"
    essential = Essential.WRONG_STATE


class RestoreWithChanges(PolicyViolation):
    words = "a restore changes nothing else: send the changes afterwards"
    when_off = "The restore goes ahead, and the changes are ignored."


class MissingRestoreReport(MissingParameter):
    words = "a restore with op=report needs the report"
    when_off = "The domain is restored without a report."


class UnexpectedRestoreReport(PolicyViolation):
    words = "a restore with op=request has no report: send it next, with op=report"
    when_off = "The request goes ahead, and the report is ignored."


class SyncWithChanges(PolicyViolation):
    words = "a sync changes nothing else: send the changes in another update"
    essential = Essential.AMBIGUOUS


class SyncTooSoon(PolicyViolation):
    words = "{id} cannot be synced again before {time}, unless it is renewed or transferred"
    when_off = "The expiry moves again."


class SyncDayTooFar(PolicyViolation):
    words = "there is no such day in the year after the expiry, {expires}"
    essential = Essential.NO_ANSWER


class DomainHasHosts(AssociationProhibits):
    words = "delete or rename the hosts of {id} first: {hosts}"
    when_off = "The domain is deleted. Its hosts go when it is purged, and other domains then lose them."


class WrongNameServerCount(PolicyViolation):
    words = "a delegation has {fewest} to {most} name servers, not {count}"
    when_off = "A domain may have any number of name servers."
    keys = ("min_name_servers", "max_name_servers")


class WrongNameServerForm(PolicyViolation):
    words = "this registry takes name servers as {form}"
    when_off = "The name counts in the registry's own form, without addresses. A host object must exist already."
    keys = ("name_server_form",)


class EmptyDnssecUpdate(MissingParameter):
    words = "secDNS:update needs add, rem or chg"
    when_off = "The records stay as they are."


class MixedDnssecVersions(PolicyViolation):
    words = "a command takes one version of secDNS, not both"
    essential = Essential.AMBIGUOUS


class DnssecOptionNotOffered(UnimplementedOption):
    words = "this registry does not serve the secDNS option {option}"
    when_off = "The option is served."
    keys = ("dnssec_options",)


class MixedDnssecInterfaces(PolicyViolation):
    words = "a domain or a command has dsData or keyData, never both. To switch, remove all"
    essential = Essential.SCHEMA


class DnssecInterfaceNotOffered(PolicyViolation):
    words = "this registry does not take {field}"
    when_off = "The records are stored."
    keys = ("dnssec_interface",)


class TooManyDnssecRecords(PolicyViolation):
    words = "a domain has at most {most} DNSSEC records"
    when_off = "The records are stored."
    keys = ("max_dnssec_records",)


class WrongDigestLength(ValueSyntaxError):
    words = "a digest of type {type} has {digits} hex digits, and {value} has {actual}"
    when_off = "The record is stored."


class WrongKeyProtocol(ValueOutOfRange):
    words = "a key's protocol is always 3, not {value}"
    when_off = "The record is stored."


class DnssecValueNotAccepted(PolicyViolation):
    words = "{field} {value} is not accepted; these are: {accepted}"
    when_off = "The record is stored."
    keys = ("dnssec_algorithms", "dnssec_digest_types", "dnssec_key_flags")


class RestoreReportNotOffered(UnimplementedCommand):
    words = "this registry takes no restore report: the request alone restores"
    essential = Essential.NOT_SERVED
    keys = ("restore_reports",)
