"""One exchange, as the functions that weigh its evidence see it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from simulator.epp.reading import collapsed, local_name
from simulator.registry.objects.base import Reference
from simulator.registry.refusals.codes import Refusal
from simulator.replay.evidence.state import State
from simulator.replay.outcomes import Difference, Standing
from simulator.replay.playing.frames import Heard, below, children, text

KINDS_BY_ELEMENT = {
    "registrant": "contact",
    "contact": "contact",
    "hostObj": "host",
    "organization": "organization",
}


@dataclass
class Case:
    heard: Heard
    state: State
    client: str
    is_forced: bool = False  # The difference has been counted, and now everything yields to the real registry.
    waived: dict[str, Refusal] = field(default_factory=dict)  # by name, the checks that this command is spared
    lifted: list[tuple[Reference, dict[str, Any]]] = field(default_factory=list)  # fields to put back afterwards
    certain: list[Difference] = field(default_factory=list)  # between the queues, whatever else is open in them

    def may_change(self, ref: Reference | None, *fields: str) -> bool:
        return ref is not None and (self.is_forced or any(self.state.known.is_open(ref, each) for each in fields))

    @cached_property
    def subject(self) -> Reference | None:
        heard = self.heard
        if heard.kind == "contact" and "organization" in self.state.registry.stores:
            for element in below(heard.asked_extension, "organization")[:1]:
                return self.state.ref("organization", text(element))
        if heard.kind == "contact" and heard.subject and self.state.registry.policy.contact_ids.prefix:
            return "contact", self.state.registry.contacts.meant(self.client, heard.subject)
        return self.state.ref(heard.kind, heard.subject)

    @property
    def object(self) -> Any:
        return self.state.get(self.subject)

    @cached_property
    def mentioned(self) -> list[Reference]:
        """The subject comes first."""
        heard, state = self.heard, self.state
        refs = [self.subject]
        if heard.verb == "check":
            refs += [state.ref(heard.kind, text(each)) for each in children(heard.body, "*")]
        for element in below(heard.command, *KINDS_BY_ELEMENT):
            refs.append(state.ref(KINDS_BY_ELEMENT[local_name(element)], text(element)))
        if self.subject and heard.kind == "host":
            refs.append(state.ref("domain", state.registry.domains.holding(self.subject[1]) or ""))
        return [ref for ref in dict.fromkeys(refs) if ref]

    def standing(self) -> Standing:
        registry, subject, obj = self.state.registry, self.subject, self.object
        links = self.mentioned if self.heard.verb in ("create", "update") else ()
        account = self.heard.verb == "login" and registry.registrars.logging_in_as(text(self.heard.action, "clID"))
        return Standing(
            self.client,
            registry.stores[subject[0]].view(obj) if subject and obj else None,
            tuple((ref[0], used) for ref in links if ref != subject and (used := self.state.get(ref))),
            registry.registrars.sessions[account.id] if account else 0,
            registry.mailbox.head(self.client) if self.heard.op == "req" and self.client else None,
        )

    @cached_property
    def their_words(self) -> str:
        return " ".join(collapsed(each.text) for each in below(self.heard.response, "msg", "reason")).lower()
