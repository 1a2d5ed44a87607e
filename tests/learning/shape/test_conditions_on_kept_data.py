"""What the shape learners have found lets other learners see more."""

from tests.learning.learnt import Theirs, differences, learnt
from tests.learning.shape.test_offer import on_domains
from tests.learning.shape.test_own_namespaces import OWN
from tests.replay.test_player import CONTACT, IETF, SECRET

ADMIN = '<d:contact type="admin">anna</d:contact>'
RULE = {
    "when": {
        "command": "domain:create",
        "if": "object('contact', //domain:registrant)//o:type = 'org' and not(//domain:contact[@type = 'admin'])",
    },
    "refuse": {"code": 2306, "message": "A company needs an admin"},
}


def creates(label, rounds):
    theirs = Theirs(keeps=[{"namespace": OWN, "kind": "contact"}], prefixes={"o": OWN}, rules=[RULE])
    for name, kind in (("anna", "person"), ("acme", "org")):
        body = f'<d:create xmlns:d="{IETF}contact-1.0">{CONTACT.replace(">anna<", f">{name}<")}</d:create>'
        own = f'<o:create xmlns:o="{OWN}"><o:type>{kind}</o:type></o:create>'
        theirs.send(f"<create>{body}</create><extension>{own}</extension>")
    for number, (name, admin) in enumerate([("anna", ""), ("acme", ADMIN), ("acme", ADMIN), ("acme", "")] * rounds):
        theirs.send(
            on_domains("create", f"{label}{number}.shop", content=f"<d:registrant>{name}</d:registrant>{admin}{SECRET}")
        )
    return theirs.log


def test_a_check_that_depends_on_the_registrants_kept_data():
    assert differences(creates("new", 1), learnt(creates("old", 3))) == []
