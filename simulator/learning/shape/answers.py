"""Rules that answer the commands that we have no mapping for."""

from collections.abc import Iterator
from typing import Any

from simulator.epp.command import FOREIGN_VERBS
from simulator.epp.menu import menu_of
from simulator.epp.reading import local_name
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import habit
from simulator.learning.proposals import Place, Proposal, learner
from simulator.learning.shape.kept import is_plain_object
from simulator.learning.shape.templates import Template
from simulator.learning.shape.uses import Prefixes, body_of, unmapped_uses, uri_of


@learner("shape")
def unmapped_commands(evidence: Evidence) -> Iterator[Proposal]:
    """Such a rule changes nothing in the registry, and the file says so."""
    names = [rule.get("name") for rule in evidence.settings.rules]
    for (uri, verb, element), seen in _unanswered(evidence).items():
        prefixes = Prefixes(evidence)
        when = {"command": f"{prefixes.of(uri)}:{verb}"}
        if element != verb:
            when["if"] = f"//{prefixes.of(uri)}:{element}"
        name, code = f"answer {prefixes.of(uri)}:{element}", habit((each, each.theirs.code) for each in seen)
        template = Template(evidence, seen, prefixes)
        rule: dict[str, Any] = {"name": name, "when": when if "if" in when else when["command"]}
        rule |= {"code": code.value if code else seen[-1].theirs.code} | (
            {"reply": template.xml} if template.xml else {}
        )
        if any(each.theirs.code != each.ours.code for each in seen) and name not in names:
            remark = "It only answers: add what the command does." if verb not in ("check", "info") else ""
            remark += " Values that may be somebody's are replaced." if template.has_stand_ins else ""
            along: dict[Place, Any] = {("prefixes", prefix): uri for prefix, uri in prefixes.new.items()}
            yield Proposal("rules", rule, seen, remark.strip(), appends=True, along=along, is_stated=True)
        elif name in names and template.balances:
            condition = " and ".join(filter(None, (when.get("if"), "not($balance)")))
            rule = {"name": f"{name} without a balance", "when": when | {"if": condition}}
            rule["set"] = dict.fromkeys(template.balances, "0.00")
            yield Proposal("rules", rule, seen, "An account need not have one.", appends=True, is_stated=True)


def _unanswered(evidence: Evidence) -> dict[tuple[str, str, str], list[Observation]]:
    """The successes, by their namespace, EPP's verb and the element inside it."""
    groups: dict[tuple[str, str, str], list[Observation]] = {}
    plain = {each.xml.namespace for each in menu_of(evidence.registry).own.kept.mappings}
    for uri, uses in unmapped_uses(evidence).items():
        if uri in plain or is_plain_object(uri, uses):
            continue
        for each in uses:
            body, verb = body_of(each.theirs), each.theirs.verb or "extension"
            if body is not None and uri_of(body) == uri and verb in FOREIGN_VERBS:
                groups.setdefault((uri, verb, local_name(body)), []).append(each)
    return groups
