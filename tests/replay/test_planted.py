"""One wrong thing is planted at a time in a recording that eppsim made. The report must have it, and nothing else."""

from copy import deepcopy
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cache
from random import Random

import pytest
from lxml import etree

from simulator import Exchange, player_for, replay_log
from tests.machine.recording import record

PLACES = 2  # for each kind of plant, in each world


def _recode(root, is_fit, code):
    result = root.find("*/{*}result")
    if result is None or not is_fit(result.get("code")) or result.get("code") == code:
        return None
    result.set("code", code)
    return "code"


def another_refusal(root, chance):
    return _recode(root, lambda code: code.startswith("23"), chance.choice(["2306", "2004", "2308"]))


def a_refusal_for_a_success(root, chance):
    for part in root.xpath("*/*[local-name() = 'resData' or local-name() = 'extension']"):
        part.getparent().remove(part)
    return _recode(root, lambda code: code == "1000", "2306")


def a_success_for_a_refusal(root, chance):
    return _recode(root, lambda code: code.startswith("23"), "1000")


def _one_of(root, chance, condition):
    found = root.xpath(f"*/*[local-name() = 'resData']/*//*[{condition}]")
    return chance.choice(found) if found else None


def a_wrong_date(root, chance):
    if (element := _one_of(root, chance, "contains(local-name(), 'Date') and contains(., 'T')")) is None:
        return None
    element.text = (datetime.fromisoformat(element.text) + timedelta(days=chance.choice([-1, 1, 365]))).isoformat()
    return "data"


def a_missing_element(root, chance):
    if (element := _one_of(root, chance, "preceding-sibling::* and local-name() != 'reason'")) is None:
        return None
    element.getparent().remove(element)
    return "data"


def an_extra_element(root, chance):
    if (element := _one_of(root, chance, "true()")) is None:
        return None
    element.addnext(etree.Element(etree.QName(etree.QName(element).namespace, "colour")))
    return "data"


def other_words(root, chance):
    if (message := root.find("*/{*}result/{*}msg")) is None:
        return None
    message.text = "All is well"
    return "words"


@cache
def recorded(world, seed):
    """The script, the exchanges, and the positions of those that a replay compares."""
    recording = record(world, seed, moves=70)
    exchanges = [
        Exchange("run", number, **line | {"time": datetime.fromisoformat(line["time"])})
        for number, line in enumerate(recording.lines)
    ]
    outcomes = list(player_for(exchanges, scenario=recording.script).play())
    assert [each for each in outcomes if each.differences] == []
    return recording.script, exchanges, [each.exchange.line for each in outcomes if each.verdict == "compared"]


def plantings(plant, world, seed):
    """Each is a line, the level at which it should differ, and what a replay then finds."""
    script, exchanges, compared = recorded(world, seed)
    chance = Random(f"{plant.__name__} {seed}")
    for line in chance.sample(compared, len(compared)):
        root = deepcopy(exchanges[line].received)
        if level := plant(root, chance):
            log = list(exchanges)
            log[line] = replace(log[line], response=etree.tostring(root, encoding="unicode"))
            yield line, level, [(each["line"], each["level"]) for each in replay_log(log, scenario=script).differences]


PLANTS = [another_refusal, a_refusal_for_a_success, a_success_for_a_refusal]
PLANTS += [a_wrong_date, a_missing_element, an_extra_element, other_words]


@pytest.mark.parametrize("plant", PLANTS)
@pytest.mark.parametrize("world", ["gtld", "br", "enum", "eurid", "google"])
def test_each_plant_is_found_alone(plant, world):
    results = plantings(plant, world, seed=1)
    for _ in range(PLACES):
        line, level, found = next(results)
        assert found == [(line, level)]
