"""Whatever a logged-in client sends, it gets a valid reply that is not 2400.

EPPSIM_MUTANT_STRIDE=1 tries every mutant instead of a sample.
"""

import os
import random
from itertools import islice

import pytest
from lxml import etree

from tests.conformance.frames import CHANGE_POLL, CONTACT, DOMAIN, EPP, FRAMES, HOST
from tests.conformance.grammar import Grammar
from tests.conformance.mutations import Mutator
from tests.support.replies import OWN_SCHEMAS
from tests.support.rig import Rig

STRIDE = int(os.environ.get("EPPSIM_MUTANT_STRIDE", "23"))
CAST = {
    "contacts": ["ana1", "jd1234", "sh8013"],
    "domains": ["shop.example"],
    "hosts": ["shop.example", "ns.shop.example"],
}
NOISE = [b"<", b">", b"&", b'"', b":", b"\0", b"\xff", b"\xc3\xa9", b"<!--", b"]]>", b' xmlns=""', b' xml:space="x"']


def commands(namespace):
    """Without the parts that are refused before a rule is reached, as well as with them."""
    texts = [text for text in FRAMES[namespace]() if "<command>" in text]
    plain = [text.replace(' roid="C1-SIM"', "") for text in texts if "roid=" in text]
    return [etree.fromstring(text) for text in plain + texts]


def codes_for(frames, cast):
    rig = Rig({"version": 1, "registries": {"gtld": {"profile": "gtld", **cast}}})
    client, codes = rig.client(), set()
    start = rig.state()
    for frame in frames:
        reply = client.send(frame)
        assert reply.code != 2400, frame
        codes.add(reply.code)
        if client.closed or rig.state() != start:
            rig.do("reset")
            client = rig.client()
    return codes


@pytest.mark.parametrize("namespace", [each for each in FRAMES if each != CHANGE_POLL])
def test_mutated_commands(namespace):
    mutants = Mutator(namespace, commands(namespace), [Grammar(OWN_SCHEMAS.parent)])
    codes = codes_for((etree.tostring(frame) for _, _, frame in islice(mutants, 0, None, STRIDE)), CAST)
    assert 2001 in codes
    assert len(codes) > 1


@pytest.mark.parametrize("namespace", [DOMAIN, HOST, CONTACT])
def test_mutated_creates_of_new_objects(namespace):
    creates = [frame for frame in commands(namespace) if frame.find(f"*/{{{EPP}}}create") is not None]
    mutants = Mutator(namespace, creates, [Grammar(OWN_SCHEMAS.parent)])
    cast = {DOMAIN: {"contacts": CAST["contacts"]}, HOST: {"domains": CAST["domains"]}, CONTACT: {}}[namespace]
    codes = codes_for((etree.tostring(frame) for _, _, frame in islice(mutants, 0, None, STRIDE)), cast)
    assert codes - {2001, 2302}


def test_damaged_bytes():
    chance = random.Random(0)
    originals = [etree.tostring(frame) for namespace in FRAMES for frame in commands(namespace)]

    def damaged():
        frame = bytearray(chance.choice(originals))
        for _ in range(chance.randint(1, 3)):
            start = chance.randrange(len(frame))
            frame[start : start + chance.choice([0, 0, 1, 8])] = chance.choice(NOISE)
        return bytes(frame)

    assert 2001 in codes_for((damaged() for _ in range(20_000 // STRIDE)), CAST)
