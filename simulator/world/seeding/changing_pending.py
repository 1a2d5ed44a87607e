"""The operator changes the domain that a ticket or an application will become."""

from typing import Any

from msgspec.structs import replace

from simulator.documents.problems import at
from simulator.registry.objects.repository import OPERATOR
from simulator.registry.refusals.text import Text, say
from simulator.world.seeding.change_keys import Changes
from simulator.world.seeding.changed_content import WITH_CONTENT
from simulator.world.seeding.seeder import Seeder

_CONTENT = ("auth_info", "registrant", "contacts", "nameservers", "ds", "keys")
PENDING_KEYS = {"application": (*_CONTENT, "idn_table"), "ticket": (*_CONTENT, "auto_renew")}


def change_pending(seeder: Seeder, store: Any, old: Any, asked: Changes, reason: Text | None, leaves_mark: bool) -> Any:
    domain = WITH_CONTENT["domain"](seeder, old.domain, asked)
    with at("auth_info"):
        domain = replace(domain, auth_info=store.next_auth_info(domain.auth_info, asked.auth_info))
    mark = {"updater": OPERATOR, "updated": store.now} if leaves_mark else {}
    with at("id"):
        new = store.reenter(replace(old, domain=domain, **mark))
    store.report_change(new, "update", say("The registry updated {id}.", id=domain.id), reason)
    return new
