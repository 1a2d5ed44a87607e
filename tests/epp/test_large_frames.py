"""Frames below the size limit that would still keep the validator busy for many seconds."""

import pytest

from tests.support import frames

NAME = "<domain:name>a.example</domain:name>"


def name_with(attribute, count):
    return f"<domain:name {' '.join(attribute.format(number) for number in range(count))}>a.example</domain:name>"


@pytest.mark.parametrize(
    "content",
    ["<domain:name/>" * 70_000, name_with('a{}="1"', 2001), name_with('xmlns:a{}="urn:a"', 2001)],
    ids=["elements", "attributes", "namespaces"],
)
def test_too_many_parts_are_refused_and_the_session_goes_on(rig, content):
    client = rig.client()
    reply = client.run("domain:check", content).expect(2306)
    assert reply.reason == "a frame has at most 5000 elements and 2000 attributes"
    assert reply.one("epp:clTRID") == "ABC-12345"
    client.run("domain:check", NAME).expect(1000)


def test_the_largest_check_fits(rig):
    name = f'<name xmlns="{frames.NAMESPACES["domain"]}">a.example</name>'
    assert len(rig.client().run("domain:check", name * 1000).expect(1000).all("domain:cd")) == 1000


def test_deep_nesting_is_refused(rig):
    assert "depth" in rig.client().send(frames.command("<a>" * 300 + "</a>" * 300)).expect(2001).reason
