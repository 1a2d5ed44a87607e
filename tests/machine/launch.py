"""The moves of a launch, which only a game with phases plays."""

from tests.machine.commands import fee, free, side, some
from tests.machine.moves import Action, Command, move
from tests.machine.worlds import CLAIMED, CLIENTS, CONTACTS, EXTERNAL_HOSTS, WANTED
from tests.support.domains import auth, element, host_objects
from tests.support.launch import CODE, about, launch, notice

LAUNCH = ("launch",)
FOR_EVER = "2999-01-01T00:00:00Z"


def is_open(obj):
    return "pendingCreate" in obj["statuses"]


def on_application(obj, verb, content=""):
    return Command(f"domain:{verb}", element("name", obj["name"]) + content, about(verb, obj["id"], obj["phase"]))


def launch_create(game, chance, name):
    phase = game.registry.launch.calendar.at(game.registry.clock.now)
    kind = phase.id.kind if phase and chance.random() < 0.95 else "claims"
    proof = {"sunrise": CODE, "claims": notice(FOR_EVER) * (name.partition(".")[0] in CLAIMED)}.get(kind, "")
    links = host_objects(some(game, chance, "host", EXTERNAL_HOSTS))
    links += element("registrant", some(game, chance, "contact", CONTACTS))
    content = element("name", name) + chance.choice([links, ""]) + auth()
    extension = launch("create", kind, proof) + fee(game, chance, "create", name)
    return Command("domain:create", content, extension, client=chance.choice(CLIENTS))


@move(12, on=LAUNCH)
def create_in_phase(game, chance, _):
    return launch_create(game, chance, free(game, chance, "domain", WANTED))


@move(8, "application", is_open, on=LAUNCH)
def apply_too(game, chance, obj):
    return launch_create(game, chance, obj["name"])


@move(2, "application", on=LAUNCH)
def application_info(game, chance, obj):
    return on_application(obj, "info")


@move(3, "application", is_open, on=LAUNCH)
def amend_application(game, chance, obj):
    host = some(game, chance, "host", EXTERNAL_HOSTS)
    return on_application(obj, "update", element(side(host in obj["nameservers"]), host_objects(host)))


@move(2, "application", is_open, on=LAUNCH)
def withdraw_application(game, chance, obj):
    return on_application(obj, "delete")


@move(3, "application", is_open, on=LAUNCH)
def review_application(game, chance, obj):
    return Action("review", {"kind": "application", "id": obj["id"], "approve": chance.random() < 0.6})


@move(0.3, "application", is_open, on=LAUNCH)
@move(3, "application", lambda obj: obj["status"] == "pendingAllocation", on=LAUNCH)
def award_application(game, chance, obj):
    return Action("award_application", {"id": obj["id"]})
