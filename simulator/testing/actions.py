"""One typed method for each action. What is left out, or None, takes the simulator's default."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

from simulator.testing.control import Control, Json
from simulator.testing.process import Scenario
from simulator.testing.scenarios import load_fields

if TYPE_CHECKING:
    from simulator.registry.br.terms import DocumentStatus, HoldReason
    from simulator.registry.dns_statuses import DnsStatus

Amount = str | int | float | Decimal
Duration = str | timedelta
Time = str | date | timedelta  # a timedelta counts from the clock's start, and a naive datetime is UTC
Seeds = Sequence[str | int | Mapping[str, Any]]
Words = str | Sequence[str]


class Actions:
    """The simulator's actions as methods.

    Each returns the action's JSON result, or raises a SimulatorError that names the field at fault.
    """

    @property
    def control(self) -> Control:
        raise NotImplementedError

    def _do(self, action: str, arguments: Mapping[str, Any]) -> Json:
        """`arguments` may be a method's locals(), so that its signature is the only list of its fields."""
        fields = {key: value for key, value in arguments.items() if value is not None and key != "self"}
        result: Json = self.control.do(action, **fields)
        return result

    def advance_clock(self, by: Duration | None = None, *, to: Time | None = None) -> Json:
        """Move the clock forward, running each due event at its own time."""
        return self._do("advance_clock", locals())

    def set_clock_rate(self, rate: float) -> Json:
        """Set the virtual seconds per real second: 0 stops the clock."""
        return self._do("set_clock_rate", locals())

    def skip_steps(self, steps: int | Sequence[int] | None = None) -> Json:
        """Keep these steps of the scenario's timeline from running, or all of them. Steps count from 0."""
        return self._do("skip_steps", locals())

    def reset(self) -> Json:
        """Go back to the start of the scenario. Open sessions end, and the ports stay."""
        return self._do("reset", {})

    def load_scenario(
        self,
        scenario: Scenario | None = None,
        *,
        name: str | None = None,
        key: str | None = None,
        file: str | None = None,
        content: str | None = None,
        encoding: str | None = None,
    ) -> Json:
        """Replace everything with a scenario: a document, its text, a file or a shipped name.

        `encoding` is that of the file. `file` and `content` give a file by its name and its bytes in base64.
        """
        if scenario is not None and name is None and content is None:
            return self._do("load_scenario", load_fields(scenario, encoding=encoding) | {"key": key})
        return self._do("load_scenario", locals())

    def restore(self, snapshot: Mapping[str, Any]) -> Json:
        """Replace everything with what snapshot() gave."""
        return self._do("restore", locals())

    def add_objects(
        self,
        registry: str | None = None,
        *,
        registrars: Seeds | None = None,
        reserved: Words | None = None,
        contacts: Seeds | None = None,
        hosts: Seeds | None = None,
        domains: Seeds | None = None,
        numbers: Seeds | None = None,
        organizations: Seeds | None = None,
        released: Seeds | None = None,
        tickets: Seeds | None = None,
        asns: Seeds | None = None,
        objects: Seeds | None = None,
        messages: Seeds | None = None,
        tokens: Seeds | None = None,
        generate: Mapping[str, Any] | None = None,
    ) -> Json:
        """Add objects, listed as in a scenario: all of them, or none."""
        return self._do("add_objects", locals())

    def request_transfer(
        self, *, registry: str | None = None, kind: str | None = None, id: str, client: str, period: str | None = None
    ) -> Json:
        """Request a transfer as the registrar `client` would."""
        return self._do("request_transfer", locals())

    def set_status(
        self,
        *,
        registry: str | None = None,
        kind: str | None = None,
        id: str,
        add: Words | None = None,
        remove: Words | None = None,
        reason: str | None = None,
    ) -> Json:
        """Add and remove an object's statuses. Its sponsor is told by poll."""
        return self._do("set_status", locals())

    def set_kept(
        self,
        *,
        registry: str | None = None,
        kind: str | None = None,
        id: str,
        name: str | None = None,
        set: Mapping[str, Any] | None = None,
        add: Mapping[str, Any] | None = None,
        remove: Mapping[str, Any] | None = None,
        replace: bool | None = None,
    ) -> Json:
        """Change the data that an object keeps for an extension, or that a plain object holds."""
        return self._do("set_kept", locals())

    def change_object(
        self,
        *,
        registry: str | None = None,
        kind: str | None = None,
        id: str,
        reason: str | None = None,
        quiet: bool | None = None,
        unset: Words | None = None,
        sponsor: str | None = None,
        roid: str | None = None,
        statuses: Words | None = None,
        creator: str | None = None,
        created: Time | None = None,
        updater: str | None = None,
        updated: Time | None = None,
        transferred: Time | None = None,
        kept: Mapping[str, Any] | None = None,
        expires: Time | None = None,
        graces: Sequence[Mapping[str, Any]] | None = None,
        since: Time | None = None,
        transfer_to: str | None = None,
        auth_info: str | None = None,
        registrant: str | None = None,
        contacts: Mapping[str, Words] | None = None,
        nameservers: Seeds | None = None,
        ds: Seeds | None = None,
        keys: Seeds | None = None,
        ttls: Mapping[str, int] | None = None,
        idn_table: str | None = None,
        naptrs: Seeds | None = None,
        auto_renew: bool | None = None,
        holds: Words | None = None,
        addresses: Words | None = None,
        name: str | None = None,
        organization: str | None = None,
        street: Words | None = None,
        city: str | None = None,
        province: str | None = None,
        postal_code: str | None = None,
        country: str | None = None,
        voice: str | None = None,
        fax: str | None = None,
        email: str | None = None,
        responsible: str | None = None,
        suspended: bool | None = None,
        as_in: Words | None = None,
        as_out: Words | None = None,
        login: str | None = None,
        password: str | None = None,
        certificate: str | None = None,
        balance: Amount | None = None,
        credit_limit: Amount | None = None,
        low_balance: Amount | None = None,
        whois_server: str | None = None,
        url: str | None = None,
    ) -> Json:
        """Set what a scenario could have set on an object or a registrar. The sponsor is told, unless `quiet`."""
        return self._do("change_object", locals())

    def delete_object(
        self,
        *,
        registry: str | None = None,
        kind: str | None = None,
        id: str,
        purge: bool | None = None,
        reason: str | None = None,
        quiet: bool | None = None,
    ) -> Json:
        """Delete an object whatever its statuses. With `purge`, a domain is gone at once."""
        return self._do("delete_object", locals())

    def review(
        self, *, registry: str | None = None, kind: str | None = None, id: str, approve: bool, reason: str | None = None
    ) -> Json:
        """Approve or deny what is pending on an object: a command under review, a transfer or an application."""
        return self._do("review", locals())

    def queue_message(
        self,
        *,
        registry: str | None = None,
        client: str | None = None,
        text: str | None = None,
        code: int | None = None,
        xml: str | Path | None = None,
    ) -> Json:
        """Put a text, XML or both into a registrar's poll queue. A Path is read. On .br it may have a `code`."""
        if isinstance(xml, Path):
            xml = xml.read_text("utf-8")
        return self._do("queue_message", locals())

    def deposit(self, amount: Amount, *, registry: str | None = None, client: str | None = None) -> Json:
        """Add an amount to a registrar's balance, or take a negative one off."""
        return self._do("deposit", locals())

    def set_prices(
        self,
        registry: str | None = None,
        *,
        currency: str | None = None,
        create: Amount | None = None,
        renew: Amount | None = None,
        transfer: Amount | None = None,
        restore: Amount | None = None,
        sync: Amount | None = None,
        sync_month: Amount | None = None,
        zones: Mapping[str, Any] | None = None,
        premium: Mapping[str, Any] | None = None,
    ) -> Json:
        """Change prices, with the keys of a scenario's `prices`. Those that are left out stay as they are."""
        return self._do("set_prices", locals())

    def disconnect(self, registry: str | None = None, client: str | None = None) -> Json:
        """Close connections without a word: all, or those of one registry or registrar."""
        return self._do("disconnect", locals())

    def reset_registrar(self, client: str) -> Json:
        """Take one registrar back to the scenario's start. The others and the clock go on."""
        return self._do("reset_registrar", locals())

    def issue_certificate(self, *, registry: str | None = None, client: str) -> Json:
        """Issue a client certificate and put it on file: the registrar's logins need it until the next reset."""
        return self._do("issue_certificate", locals())

    def send_command(
        self, *, registry: str | None = None, client: str | None = None, frame: str, fit: bool | None = None
    ) -> Json:
        """Run one EPP frame as a registrar, and give the reply. The journal, faults and expectations see it."""
        return self._do("send_command", locals())

    def set_maintenance(
        self,
        *,
        registry: str | None = None,
        id: str | None = None,
        from_: Time | None = None,
        until: Time | None = None,
        cancel: bool | None = None,
        reminder: Duration | None = None,
        name: str | None = None,
        types: Words | None = None,
        systems: Seeds | None = None,
        environment: str | None = None,
        reason: str | None = None,
        detail: str | None = None,
        descriptions: Seeds | None = None,
        tlds: Words | None = None,
        intervention: Words | None = None,
    ) -> Json:
        """Add a maintenance window, or change or cancel the one with this id."""
        return self._do("set_maintenance", {key.removesuffix("_"): value for key, value in locals().items()})

    def set_nameserver(self, host: str, status: "DnsStatus", domain: str | None = None) -> Json:
        """Choose what a name server answers to .br checks, for all domains or one."""
        return self._do("set_nameserver", locals())

    def set_document(
        self, *, registry: str | None = None, ticket: int, status: "DocumentStatus", type: str | None = None
    ) -> Json:
        """Set the status of a ticket's documents, all or one."""
        return self._do("set_document", locals())

    def change_provider(self, *, registry: str | None = None, kind: str | None = None, id: str, client: str) -> Json:
        """Move a .br domain or organization to another registrar."""
        return self._do("change_provider", locals())

    def set_hold(
        self,
        *,
        registry: str | None = None,
        domain: str,
        add: "HoldReason | Sequence[HoldReason] | None" = None,
        remove: "HoldReason | Sequence[HoldReason] | None" = None,
    ) -> Json:
        """Add and remove the reasons that keep a .br domain out of the zone."""
        return self._do("set_hold", locals())

    def open_release(self, registry: str | None = None) -> Json:
        """Offer every name on the release list now, ahead of the calendar."""
        return self._do("open_release", locals())

    def close_release(self, registry: str | None = None) -> Json:
        """End the release process now: each offered name is freed, assigned or carried over."""
        return self._do("close_release", locals())

    def award_ticket(self, *, registry: str | None = None, ticket: int) -> Json:
        """Give an offered name to this ticket, as an auction would."""
        return self._do("award_ticket", locals())

    def issue_mark(
        self,
        labels: Words,
        *,
        holder: str | None = None,
        not_before: Time | None = None,
        not_after: Time | None = None,
    ) -> Json:
        """Sign a mark under the test CA, and return it as `encoded` and as `xml`. Here a timedelta counts from now."""
        return self._do("issue_mark", locals())

    def award_application(self, id: str, *, registry: str | None = None) -> Json:
        """Give a name to this application, as an auction would. Its rivals are rejected and refunded."""
        return self._do("award_application", locals())

    def add_fault(
        self,
        effect: str,
        *,
        when: str | Mapping[str, Any] | None = None,
        skip: int | None = None,
        times: int | None = None,
        probability: float | None = None,
        code: int | None = None,
        message: str | None = None,
        reason: str | None = None,
        kind: str | None = None,
        text: str | None = None,
        set: Mapping[str, str] | None = None,
        add: Mapping[str, str] | None = None,
        remove: Words | None = None,
        if_: str | None = None,
        then: str | None = None,
        by: Duration | None = None,
        keep: int | None = None,
        length: int | None = None,
        size: int | None = None,
        gap: Duration | None = None,
        styles: Words | None = None,
        retry_after: Duration | None = None,
    ) -> Json:
        """Arm one fault, written as in a scenario. Each argument after `probability` belongs to some effects."""
        return self._do("add_fault", {key.removesuffix("_"): value for key, value in locals().items()})

    def remove_fault(self, id: int) -> Json:
        """Disarm one fault, by the id that `add_fault` gave."""
        return self._do("remove_fault", locals())

    def clear_faults(self) -> Json:
        """Disarm every fault, also those of the scenario."""
        return self._do("clear_faults", {})
