"""Data units on a byte stream (RFC 5734 §4)."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator.epp.framing import FrameReader, framed
from simulator.registry.refusals.codes import Refusal

MEBIBYTE = 2**20


def frames_in(pieces):
    reader, found = FrameReader(), []
    for piece in pieces:
        reader.feed(piece)
        found += iter(reader.next_frame, None)
    return found


def test_the_length_counts_itself_and_bytes():
    assert framed("é".encode()) == b"\x00\x00\x00\x06\xc3\xa9"


@settings(database=None, deadline=None, derandomize=True)
@given(st.lists(st.binary(min_size=1, max_size=300), max_size=5), st.sets(st.integers(0, 600)))
def test_fragmentation_makes_no_difference(payloads, cuts):
    stream = b"".join((len(payload) + 4).to_bytes(4) + payload for payload in payloads)
    assert frames_in(stream[start:end] for start, end in pairwise([0, *sorted(cuts), None])) == payloads


def test_a_frame_appears_with_its_last_byte():
    pieces = [bytes([byte]) for byte in b"\x00\x00\x00\x07abc"]
    assert frames_in(pieces[:-1]) == []
    assert frames_in(pieces) == [b"abc"]


def test_a_frame_of_one_mebibyte_passes():
    assert frames_in([MEBIBYTE.to_bytes(4), b"x" * (MEBIBYTE - 4)]) == [b"x" * (MEBIBYTE - 4)]


@pytest.mark.parametrize("length", [0, 3, 4, MEBIBYTE + 1, 2**32 - 1, int.from_bytes(b"<?xm")])
def test_an_impossible_length_is_refused_at_its_header(length):
    reader = FrameReader()
    reader.feed(b"\x00\x00\x00\x05a" + length.to_bytes(4))
    assert reader.next_frame() == b"a"
    with pytest.raises(Refusal, match=f"means {length}$") as refusal:
        reader.next_frame()
    assert refusal.value.code == 2500
