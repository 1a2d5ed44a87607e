"""Every row of ICANN's tables, under the scenario that docs/recipes.md gives for them."""

import pytest

from tests.conformance.rst.player import Player
from tests.conformance.rst.tables import rows, tables
from tests.manual.reader import sections

PLAYS = {
    "epp-07-data": Player.create_contact,
    "epp-09-other-data": Player.change_phones_and_email,
    "epp-09-postalinfo-data": Player.change_postal_info,
    "epp-09-status-data": Player.edit_contact_status,
    "epp-11-data": Player.create_host,
    "epp-13-addr-data": Player.edit_host_address,
    "epp-13-status-data": Player.edit_host_status,
    "epp-14-data": Player.create_domain,
    "epp-16-dnssec-data": Player.edit_dnssec,
    "epp-16-ns-data": Player.edit_name_server,
    "epp-16-status-data": Player.edit_domain_status,
    "epp-23-data": Player.rename_host,
}
SETUPS = [("objects", "dsData"), ("attributes", "keyData")]  # A row for "either" is played in both.


def play(table, scenario):
    """The numbers of the rows that were played, and the reply to each row that did not get its verdict."""
    played, wrong = set(), {}
    for host_model, interface in SETUPS:
        player = Player(scenario, host_model, interface)
        for number, row in enumerate(rows(table), 1):
            if row.get("hostModel", "objects") in (host_model, "either"):
                played.add(number)
                reply = PLAYS[table](player, row)
                if reply.code not in {"pass": [1000], "fail": range(2001, 2400)}[row["passOrFail"]]:
                    wrong[number] = reply
    return played, wrong


def test_no_table_is_left_out():
    assert set(tables()) == set(PLAYS)
    assert sum(len(table["rows"]) for table in tables().values()) == 290


@pytest.mark.parametrize("table", PLAYS)
def test_each_row_gets_its_verdict(table):
    (scenario,) = sections("recipes.md")["Be as strict as ICANN's tests"]
    played, wrong = play(table, scenario.text)
    assert wrong == {}
    assert len(played) == len(tables()[table]["rows"])


@pytest.mark.parametrize(
    ("table", "numbers"), [("epp-14-data", {11, 37}), ("epp-16-dnssec-data", {13, 27, 28}), ("epp-23-data", {5})]
)
def test_the_default_policy_differs_only_where_the_recipe_changes_it(table, numbers):
    """Rows 27 and 28 follow from row 13: once its key is accepted, the domain takes no DS record."""
    _, wrong = play(table, "{version: 1, registries: {gtld: {zones: [example]}}}")
    assert set(wrong) == numbers
