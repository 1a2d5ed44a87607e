"""Contacts whose ids the registry gives out."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import count

from msgspec.structs import replace

from simulator.registry.contacts import Contact, ContactDraft, Contacts
from simulator.registry.objects.base import Request


class BrContacts(Contacts):
    roles_are_replaceable = True  # Registro.br's clients remove every contact and add the wanted ones

    def key(self, spelled: str) -> str:
        return spelled.lower()

    def create(self, request: Request, draft: ContactDraft) -> Contact:
        """The id that the client sent is thrown away."""
        return super().create(request, replace(draft, id=self.free_id(draft.details.postal[0].name)))

    def free_id(self, name: str) -> str:
        letters = re.sub("[^a-z]", "", unicodedata.normalize("NFD", name).lower())[:3].ljust(3, "x")
        return next(each for each in self._numbered(letters) if each not in self.objects)

    def _numbered(self, letters: str) -> Iterator[str]:
        # The numbers start from the roid counter, so that the id of a deleted contact is not given out again.
        return (f"{letters}{number}" for number in count(self.registry.ledger.counters.get("roid", 0) + 1))
