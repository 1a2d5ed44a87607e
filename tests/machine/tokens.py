"""Allocation tokens: the moves, and a record of our own by which each token opens its name at most once."""

from lxml import etree

from tests.machine.commands import free, plain_create, request_transfer
from tests.machine.launch import launch_create
from tests.machine.moves import Action, allows, move, serving
from tests.machine.worlds import DOMAINS
from tests.support.br_organizations import tag

OFFERED = serving("allocationToken")


class Tokens:
    def __init__(self, off=()):
        self._off = set(off)
        self.issued = []  # Each is a name and a token, and no token comes twice.
        self.unused = {}

    def issue(self, name, token):
        self.issued.append((name, token))
        self.unused[name] = token

    def check_admitted(self, frame, reply):
        """RFC 8495 §3.2.1 and §3.2.4, for a command that succeeded."""
        command = etree.fromstring(frame.encode() if isinstance(frame, str) else frame)
        is_request = any(each.get("op").strip() == "request" for each in command.iterfind("*/{*}transfer"))
        name = reply.one("domain:creData/domain:name") or (is_request and reply.one("domain:trnData/domain:name"))
        if name:
            shown = command.findtext("*/{*}extension/{*}allocationToken")
            token, needed = shown and shown.strip(), self.unused.get(name)
            if token != needed and self._off & {"wrong_token", "token_used", "token_for_another_name"}:
                token = None
            assert token == needed or (token is None and "token_required" in self._off), (
                f"{name} was opened by the token {shown}"
            )

    def check(self, before, after, registry):
        """Gives how each name that has just used its token changed hands."""
        ways = []
        for name in list(self.unused):
            old, new = (_holding(shown.get("domain", {}).get(name)) for shown in (before, after))
            if new and new != old:
                del self.unused[name]
                ways.append("transfer" if old and old[0] == new[0] else "create")
        listed = {each.name: each.token for each in registry.tokens if each.used is None}
        assert listed == self.unused, f"a token is out of step: {listed} are unused, and should be {self.unused}"
        return ways


def _holding(domain):
    return domain and "pendingCreate" not in domain["statuses"] and (domain["roid"], domain["sponsor"])


def _with_token(game, chance, command, name):
    """Mostly the name's latest token, used or not. Sometimes an older one, or another name's."""
    own = [token for each, token in game.tokens.issued if each == name][-1:]
    token = chance.choice(own if own and chance.random() < 0.9 else [token for _, token in game.tokens.issued] or ["x"])
    return command._replace(extension=command.extension + tag("allocationToken:allocationToken", token))


@move(1.5, where=OFFERED)
def add_token(game, chance, _):
    name = free(game, chance, "domain", DOMAINS["gtld"]) if chance.random() < 0.5 else chance.choice(DOMAINS["gtld"])
    return Action("add_objects", {"tokens": [{"name": name, "token": f"token-{len(game.tokens.issued)}"}]})


@move(6, on=("launch",))
@move(2, where=OFFERED)
def use_token(game, chance, _):
    return _claim(game, chance, chance.choice(list(game.tokens.unused) or DOMAINS["gtld"]))


@move(2, where=lambda game: _movable(game))
def transfer_with_token(game, chance, _):
    return _claim(game, chance, chance.choice(_movable(game)))


@move(1.5, where=lambda game: _spent(game))
def use_token_again(game, chance, _):
    return _claim(game, chance, chance.choice(_spent(game)))


def _movable(game):
    """The domains that have an unused token, and that nothing else keeps from being transferred."""
    return [
        name for name, obj in game.shown["domain"].items() if name in game.tokens.unused and allows("Transfer")(obj)
    ]


def _spent(game):
    """The names whose token is used, and that nothing else keeps from being created or transferred."""
    domains = game.shown["domain"]
    used = [name for name, _ in game.tokens.issued if name not in game.tokens.unused]
    return [name for name in used if name not in domains or allows("Transfer")(domains[name])]


def _claim(game, chance, name):
    domain = game.shown["domain"].get(name)
    if domain and allows("Transfer")(domain):
        command = request_transfer(game, chance, domain | {"kind": "domain"})
    else:
        command = (launch_create if game.launch else plain_create)(game, chance, name)
    return _with_token(game, chance, command, name)
