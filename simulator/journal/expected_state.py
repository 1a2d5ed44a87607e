"""The values that an expectation wants an object to have, read as the rest of a scenario is."""

import json
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from simulator.documents.decoding import decode
from simulator.documents.problems import InputError, at, unknown
from simulator.recordings.privacy.masking import MASK
from simulator.registry.names import ascii_name
from simulator.registry.objects.base import RegistryObject
from simulator.registry.objects.repository import Repository
from simulator.registry.objects.statuses import INACTIVE, LINKED, OK, Operation
from simulator.registry.refusals.codes import Refusal
from simulator.timespec import Moment
from simulator.world.details import Json, iso
from simulator.world.listings import show_object
from simulator.world.profiles import PROFILES

_SECRET_KEY = "auth_info"
_TIME_KEYS = ("created", "updated", "transferred", "expires", "due", "until")
_TRUTH_KEYS = ("auto_renew", "frozen", "suspended")
_NAME_KEYS = ("nameservers", "hosts", "domain")
_SPELLINGS = {key: spell for profile in PROFILES.values() for key, spell in profile.spellings.items()}


class ExpectedState:
    """Refuses what no object of these stores could have."""

    def __init__(self, wanted: Json, stores: Sequence[Repository[Any]]) -> None:
        self._wanted, self._start = wanted, stores[0].registry.clock.start
        keys = dict.fromkeys(
            key for store in stores for key in PROFILES[store.registry.profile].keys[store.object_type]
        )
        for key, value in wanted.items():
            if key not in keys:
                raise InputError((key,), unknown("key", key, keys))
            with at(key):
                _require_possible(key, value, stores)

    def __str__(self) -> str:
        return json.dumps({key: MASK if key == _SECRET_KEY else value for key, value in self._wanted.items()})

    def differences(self, store: Repository[Any], obj: RegistryObject[Any]) -> list[str]:
        shown = show_object(store, obj)
        return [
            f"{key} is another" if key == _SECRET_KEY else f"{key} is {json.dumps(shown.get(key))}"
            for key, value in self._wanted.items()
            if not self._same(key, value, shown.get(key))
        ]

    def _same(self, key: str, wanted: Any, actual: Any) -> bool:
        """Lists are compared without regard to order, and mappings by the keys that are given."""
        if isinstance(actual, dict):
            return isinstance(wanted, dict) and all(
                k in actual and self._same(k, v, actual[k]) for k, v in wanted.items()
            )
        if isinstance(actual, list | tuple):
            items = wanted if isinstance(wanted, list | tuple) else [] if wanted is None else [wanted]
            pairs = [[self._same(key, item, each) for each in actual] for item in items]
            return len(items) == len(actual) and all(map(any, pairs)) and all(map(any, zip(*pairs, strict=True)))
        if str(wanted) == str(actual):
            return True
        with suppress(ValueError, Refusal, InputError):
            if isinstance(actual, bool):
                return decode(wanted, bool) is actual
            if isinstance(wanted, str) and isinstance(actual, str):
                return self._is_a_spelling(key, wanted, actual)
        return False

    def _is_a_spelling(self, key: str, wanted: str, actual: str) -> bool:
        if key in _NAME_KEYS:
            return ascii_name(wanted).lower() == actual
        if key in _SPELLINGS:
            return actual in _SPELLINGS[key](wanted)
        # A date alone stands for any time of that day.
        return actual.endswith("Z") and (
            actual.startswith(f"{wanted}T") or iso(Moment(wanted).resolve(self._start)) == actual
        )


def _require_possible(key: str, value: Any, stores: Sequence[Repository[Any]]) -> None:
    if key in _TIME_KEYS and value is not None:
        decode(value, Moment)
    elif key in _TRUTH_KEYS:
        decode(value, bool)
    elif key == "sponsor":
        _require_among("registrar", value, [account.id for store in stores for account in store.registry.registrars])
    elif key == "statuses":
        derived = [status.value for status in (OK, INACTIVE, LINKED)]
        pending = [store.pending_status(operation) for store in stores for operation in Operation]
        _require_among("status", value, [*derived, *pending, *(each for store in stores for each in store.settable)])


def _require_among(what: str, value: Any, known: list[str]) -> None:
    for each in decode(value, tuple[str, ...]):
        if each not in known:
            raise ValueError(unknown(what, each, dict.fromkeys(known)))
