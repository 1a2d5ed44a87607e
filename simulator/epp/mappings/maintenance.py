"""maintenance-1.0 (RFC 9167): the registry's maintenance windows, by info and by poll."""

from typing import Any

from simulator.epp.mappings.base import News, StorelessService
from simulator.epp.mappings.extensions import Call
from simulator.epp.namespaces import MAINTENANCE
from simulator.epp.responses import Result
from simulator.epp.writing import NOTHING, Writer, Xml, joined
from simulator.registry.maintenance.objects import MaintenanceNotice, PlannedWindow, PollType
from simulator.registry.messages import Message
from simulator.registry.policy.sessions import Description, System
from simulator.registry.registry import Registry

xml = Writer(MAINTENANCE, prefix="maint")
_ENVIRONMENTS = ("production", "ote", "staging", "dev")  # Any other is a custom one.


class Maintenance(StorelessService):
    namespace = MAINTENANCE
    verbs = ("info",)

    def info(self, call: Call) -> Result:
        plan, key = call.registry.maintenance, call.body.token_of("id")
        data = xml.node("list", *map(_summary, plan.unfinished())) if key is None else _item(plan.get(key))
        return call.reply(Result(data=xml.root("infData", data)))

    def news(self, message: Message[Any], registry: Registry) -> News | None:
        if not isinstance(notice := message.notice, MaintenanceNotice):
            return None
        return News(str(message.text), xml.root("infData", _item(notice.window, notice.poll_type)))


def _summary(window: PlannedWindow) -> Xml:
    return xml.node("listItem", _id(window), _span(window), _history(window))


def _item(window: PlannedWindow, poll_type: PollType | None = None) -> Xml:
    about = window.about
    return xml.node(
        "item",
        _id(window),
        *(xml.leaf("type", each, lang="en") for each in about.types or ()),
        xml.leaf("pollType", poll_type),
        xml.node("systems", *map(_system, about.systems or ())),
        _environment(about.environment),
        _span(window),
        xml.leaf("reason", about.reason),
        xml.leaf("detail", about.detail or None),
        *map(_description, about.descriptions or ()),
        xml.node("tlds", *(xml.leaf("tld", each) for each in about.tlds)) if about.tlds else NOTHING,
        NOTHING if about.intervention is None else _intervention(about.intervention),
        _history(window),
    )


def _id(window: PlannedWindow) -> Xml:
    return xml.leaf("id", window.id, name=window.about.name or None)


def _span(window: PlannedWindow) -> Xml:
    return joined(xml.leaf("start", window.start), xml.leaf("end", window.until))


def _history(window: PlannedWindow) -> Xml:
    return joined(xml.leaf("crDate", window.created), xml.leaf("upDate", window.updated))


def _system(system: System) -> Xml:
    parts = xml.leaf("name", system.name), xml.leaf("host", system.host), xml.leaf("impact", system.impact)
    return xml.node("system", *parts)


def _environment(name: str | None) -> Xml:
    if name in _ENVIRONMENTS:
        return xml.node("environment", type=name)
    return xml.node("environment", type="custom", name=name)


def _description(given: Description) -> Xml:
    return xml.leaf("description", given.text, lang=given.lang, type=None if given.type == "plain" else given.type)


def _intervention(needed: tuple[str, ...]) -> Xml:
    return xml.node("intervention", *(xml.leaf(each, each in needed) for each in ("connection", "implementation")))
