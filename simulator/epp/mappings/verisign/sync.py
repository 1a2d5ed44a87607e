"""sync-1.0: an update that moves a domain's expiry to a month and day."""

from typing import ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.extensions import Call, Extension, Terms
from simulator.epp.namespaces import SYNC
from simulator.epp.reading import Part


class Sync(Extension):
    namespace = SYNC
    extends: ClassVar = {"domain:update": "update"}

    def read_terms(self, call: Call, part: Part, terms: Terms) -> Terms:
        stated = part["expMonthDay"].token  # --05-31, perhaps with a time zone
        return replace(terms, sync=(int(stated[2:4]), int(stated[5:7])))
