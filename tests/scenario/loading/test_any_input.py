"""Whatever stands at a key, the scenario is either refused with a message, or served with valid replies."""

import pickle

import pytest

from simulator.documents.decoding import plain
from simulator.documents.problems import InputError
from simulator.registry.policy import Policy
from tests.support.rig import Rig

HISTORY = {"roid": "A-B", "creator": "ClientX", "created": "-1y", "updated": "-1d", "transferred": "-1d"}
POSTAL = {"name": "n", "organization": "o", "street": ["s"], "city": "c", "province": "p", "postal_code": "1"}
REGISTRY = {
    "profile": "gtld",
    "zones": ["com"],
    "policy": {key: list(value) if isinstance(value, tuple) else value for key, value in plain(Policy()).items()},
    "registrars": [{"id": "ClientX"}],
    "reserved": ["nic"],
    "messages": [{"text": "Hello"}],
    "contacts": [{"id": "abc", "country": "US", "voice": "+1.1", "email": "a@b.c", "auth_info": "p", **POSTAL}],
    "hosts": [{"name": "ns.a.com", "addresses": ["192.0.2.1"], "statuses": ["serverUpdateProhibited"]}],
    "domains": [
        {
            "name": "a.com",
            "expires": "+1d",
            "contacts": {"admin": ["abc"]},
            "nameservers": ["ns.a.com"],
            "keys": [{"flags": 257, "algorithm": 13, "public_key": "AQPJ"}],
            **HISTORY,
        }
    ],
}
SCENARIO = {"version": 1, "seed": 1, "clock": {"start": "2026-01-05", "rate": 0}, "registries": {"gtld": REGISTRY}}
ODD_VALUES = [None, "", " ", " a\tb ", "é{x}<", "x" * 300, -1, 0, 10**40, 1.5, True, [[]], {}, "200y", "8999-12-31"]
STAND_FOR_CHECKS = ("hold_to_selection", "auth_info_at_create")
INFO = {"domain": "<domain:name>a.com</domain:name>", "contact": "<contact:id>abc</contact:id>"}


def paths(data):
    steps = data if isinstance(data, dict) else range(len(data[:1])) if isinstance(data, list) else ()
    for step in steps:
        yield (step,)
        yield from ((step, *rest) for rest in paths(data[step]))


def serve(scenario):
    """The result codes of a short session."""
    rig = Rig(scenario, start=None)
    if any("breaks EPP's schema" in note for note in rig.simulation.world.notices):  # as some real greetings do
        return []
    client = rig.connect()
    replies = [client.login(), *(client.run(f"{kind}:info", key) for kind, key in INFO.items()), client.poll()]
    rig.advance("2d")
    return [reply.code for reply in replies]


def with_few_defaults(path=()):
    """Reading the whole policy takes longer than all the rest, so a key stays only on the path or if it matters."""
    policy = {key: value for key, value in REGISTRY["policy"].items() if key in (*path, *STAND_FOR_CHECKS)}
    return SCENARIO | {"registries": {"gtld": REGISTRY | {"policy": policy}}}


def test_the_keys_that_are_left_out_change_nothing():
    whole, few = (Rig(each).simulation.world.registry(None).policy for each in (SCENARIO, with_few_defaults()))
    assert whole == few


def test_the_unchanged_scenario_is_served():
    assert serve(SCENARIO) == [1000, 1000, 1000, 1301]


@pytest.mark.parametrize("path", list(paths(SCENARIO)), ids=lambda path: ".".join(map(str, path)))
def test_odd_values(path):
    pickled = pickle.dumps(with_few_defaults(path))  # This copies several times faster than deepcopy.
    for value in ODD_VALUES:
        scenario = parent = pickle.loads(pickled)
        for step in path[:-1]:
            parent = parent[step]
        parent[path[-1]] = value
        try:
            outcome = serve(scenario)
        except InputError as error:
            outcome = error
        assert outcome.field if isinstance(outcome, InputError) else 2400 not in outcome, value
