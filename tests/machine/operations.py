"""TTLs and maintenance windows."""

from tests.machine.moves import Action, Command, allows, move, serving
from tests.machine.worlds import CLIENTS

TYPES = {"domain": ["NS", "DS", "NS", "A"], "host": ["A", "AAAA", "A", "NS"]}
WINDOWS = ["w1", "w2"]


def is_announcing(game):
    return game.registry.maintenance.is_announced


@move(1, "domain host", allows("Update"), where=serving("ttl"))
def set_ttl(game, chance, obj):
    kind, seconds = obj["kind"], chance.choice([60, 300, 3600, 172800, "", 59])
    extension = f'<ttl:update><ttl:ttl for="{chance.choice(TYPES[kind])}">{seconds}</ttl:ttl></ttl:update>'
    return Command(f"{kind}:update", f"<{kind}:name>{obj['id']}</{kind}:name>", extension)


@move(0.5, "domain host", where=serving("ttl"))
def read_ttls(game, chance, obj):
    kind, extension = obj["kind"], f'<ttl:info policy="{chance.randrange(2)}"/>'
    return Command(f"{kind}:info", f"<{kind}:name>{obj['id']}</{kind}:name>", extension)


@move(4, where=is_announcing)
def set_maintenance(game, chance, _):
    """A game cannot go on while EPP is down, so these windows leave it up."""
    days, systems = chance.choice([0, 2, 40]), [{"name": "EPP", "impact": "partial"}]
    new = {"from": f"now+{days}d", "until": f"now+{days + 3}d", "systems": systems}
    fields = chance.choice([new, new, {"until": "now"}, {"reminder": "5d"}, {"cancel": True}])
    return Action("set_maintenance", {"id": chance.choice(WINDOWS), **fields})


@move(0.5, where=is_announcing)
def read_maintenance(game, chance, _):
    content = chance.choice(["<maint:list/>", f"<maint:id>{chance.choice(WINDOWS)}</maint:id>"])
    return Command("maint:info", content, client=chance.choice(CLIENTS))
