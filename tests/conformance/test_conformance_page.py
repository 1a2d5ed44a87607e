"""The README of this folder names real tests, and leaves out no section that has a MUST."""

import ast
import re
from collections import defaultdict
from functools import cache
from pathlib import Path

import pytest

from tests.support.needs import missing, reference_dir

TESTS = Path(__file__).parents[1]
PAGE = Path(__file__).with_name("README.md").read_text("utf-8")
REASONS = ("**Not followed", "**Does not apply", "**Binds the client")
SECTION = r"([1-9](?:\.\d)*)"
AT_LINE_START = rf"(?m)^{SECTION}\.? +[A-Z]"
MUST = r'(?<!")MUST'  # in quotes it is only being defined
# By heading of the page: the file, the form of its headings and of its MUSTs, and repairs to its text.
SPECIFICATIONS = {
    "RFC 4931": ("rfc4931.txt", AT_LINE_START, MUST, {r"(?s)\nAppendix A.*": ""}),
    "brdomain": ("draft-neves-epp-brdomain-03.txt", AT_LINE_START, MUST, {}),
    "ASN": ("draft-neves-epp-asn-00.txt", rf"(?<=\s){SECTION}\.\s+[A-Z]", MUST, {}),  # its lines are run together
    "E.164": ("draft-hollenbeck-epp-e164-00.txt", AT_LINE_START, MUST, {}),
    "IDN": (
        "draft-epp-idnmap.txt",
        AT_LINE_START,
        r'(?<!")M[UJ]+ST|\b[mn]ust\b',  # a scan, which has also lost the first digits of some headings
        {r"(?m)^(?=Conventions )": "2. ", r"(?m)^(?=1\.(1\.)? EPP)": "3."},
    ),
    "RFC 8748": ("rfc8748.txt", rf'(?m)^{SECTION}\. +["A-Z]', MUST, {}),
    "RFC 7848": ("rfc7848.txt", AT_LINE_START, MUST, {}),
    "RFC 8334": ("rfc8334.txt", rf"(?m)^{SECTION}\. +[A-Z<]", MUST, {}),
    **{f"RFC {number}": (f"rfc{number}.txt", rf'(?m)^{SECTION}\. +["<A-Z]', MUST, {}) for number in (8495, 8807, 9154)},
}


def rows(page):
    """By heading: (sections, requirement, proof)."""
    found = defaultdict(list)
    for part in page.split("\n## ")[1:]:
        for line in part.splitlines():
            if line.startswith("|") and not line.startswith(("| Section ", "| ---")):
                sections, requirement, proof = (cell.strip() for cell in line.strip("|").split("|"))
                found[part.partition("\n")[0]].append((sections.split(", "), requirement, proof))
    return found


@cache
def defined_in(file):
    if not (TESTS / file).is_file():
        return set()
    body = ast.parse((TESTS / file).read_text("utf-8")).body
    return {node.name for node in body if isinstance(node, ast.FunctionDef) and node.name.startswith("test_")}


def unknown_tests(proof):
    """In a cell, a test belongs to the file that was named last."""
    file, unknown = "", []
    for name in re.findall(r"`([^`]*test_[^`]*)`", proof):
        if name.endswith(".py"):
            file = name
        elif name not in defined_in(file):
            unknown.append(f"{file}::{name}")
    return unknown


def sections_with_a_must(title):
    file, heading, must, repairs = SPECIFICATIONS[title]
    path = reference_dir() / "specs" / file
    if not path.is_file():
        missing(f"the reference folder has no specs/{file}")
    text = path.read_text("utf-8")
    for pattern, replacement in repairs.items():
        text = re.sub(pattern, replacement, text)
    _, *parts = re.split(heading, text)
    return {number for number, body in zip(parts[::2], parts[1::2], strict=True) if re.search(must, body)}


def test_there_is_a_table_for_each_specification():
    assert list(rows(PAGE)) == list(SPECIFICATIONS)


@pytest.mark.parametrize("title", SPECIFICATIONS)
def test_each_named_test_exists(title):
    assert [name for _, _, proof in rows(PAGE)[title] for name in unknown_tests(proof)] == []


@pytest.mark.parametrize(
    "proof",
    [
        "`conformance/test_conformance_page.py`: `test_that_was_renamed`",
        "`conformance/test_moved.py`: `test_each_named_test_exists`",
        "`test_each_named_test_exists`",
    ],
)
def test_a_wrong_name_is_found(proof):
    assert len(unknown_tests(proof)) == 1


@pytest.mark.parametrize("title", SPECIFICATIONS)
def test_each_row_names_a_test_or_says_why_not(title):
    bare = [row for row in rows(PAGE)[title] if "`test_" not in row[2] and not any(why in row[1] for why in REASONS)]
    assert bare == []


@pytest.mark.parametrize("title", SPECIFICATIONS)
def test_the_rows_cover_exactly_the_sections_that_have_a_must(title):
    assert {section for sections, _, _ in rows(PAGE)[title] for section in sections} == sections_with_a_must(title)
