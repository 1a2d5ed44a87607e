"""JUnit XML, as CI systems read it."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

# What XML 1.0 §2.2 has no way to write, and the controls that a viewer might obey.
_UNSAFE = re.compile(r"[^\t\n\x20-\x7e\xa0-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


class Case(NamedTuple):
    name: str
    failure: str | None = None
    detail: str = ""
    output: str = ""
    seconds: float = 0
    counts: Mapping[str, int] | None = None  # their sums over all cases become properties of the suite


def write_junit(path: Path, suite_name: str, cases: Sequence[Case]) -> None:
    totals = {
        "tests": str(len(cases)),
        "failures": str(sum(case.failure is not None for case in cases)),
        "errors": "0",
        "time": f"{sum(case.seconds for case in cases):.3f}",
    }
    root = Element("testsuites", totals)
    suite = SubElement(root, "testsuite", totals, name=suite_name, skipped="0")
    _add_counts(suite, cases)
    for case in cases:
        element = SubElement(suite, "testcase", classname=suite_name, name=_safe(case.name), time=f"{case.seconds:.3f}")
        shown = [case.output]
        if case.failure is None:
            shown.insert(0, case.detail)
        else:
            SubElement(element, "failure", message=_safe(case.failure)).text = _safe(case.detail)
        if any(shown):
            SubElement(element, "system-out").text = _safe("\n\n".join(filter(None, shown)))
    indent(root)
    ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


def _add_counts(suite: Element, cases: Sequence[Case]) -> None:
    sums: Counter[str] = Counter()
    for case in cases:
        sums.update(case.counts)
    if sums:
        properties = SubElement(suite, "properties")
        for name, total in sums.items():
            SubElement(properties, "property", name=name, value=str(total))


def _safe(text: str) -> str:
    return _UNSAFE.sub(lambda found: ascii(found[0])[1:-1], text)
