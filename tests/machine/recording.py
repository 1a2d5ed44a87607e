"""A seeded recording of a random game, and what makes it like a registrar's own log.

A line is a dict with the keys of a recording: time, session, client, request and response.
"""

import json
import re
from copy import deepcopy
from itertools import count
from random import Random
from typing import NamedTuple

from simulator.documents.problems import InputError
from simulator.documents.reading import Document
from simulator.epp.menu import menu_of
from simulator.scenario.direct import DirectSession
from simulator.scenario.format import parse
from simulator.world.details import iso
from tests.machine import tokens, worlds
from tests.machine.game import Game
from tests.machine.moves import STRAY, Action, choose
from tests.support import frames, verisign
from tests.support.client import Client
from tests.support.domains import PASSWORD
from tests.support.replies import Reply
from tests.support.rig import START, Rig

# Each registry that can be recorded: its profile, and its likeness.
WORLDS = {profile: (profile, None) for profile in worlds.DOMAINS}
WORLDS |= {like: (profile, like) for like, profile in (worlds.LIKENESSES | {"eurid": "gtld"}).items()}
OBJECTS = ("contacts", "hosts", "domains", "numbers", "organizations", "asns", "released")
_SECRET = re.compile(r"(<(?:\w+:)?(?:pw|newPW|allocationToken)(?: [^>]*)?>)[^<]+")
_CONTACT_EXT = "http://www.eurid.eu/xml/epp/contact-ext-1.4"
_DOMAIN_EXT = "http://www.eurid.eu/xml/epp/domain-ext-2.6"


class Recording(NamedTuple):
    scenario: dict  # what the game started from
    lines: list

    @property
    def script(self):
        return parse(Document("scenario", self.scenario))

    @property
    def script_without_objects(self):
        """The registry's rules, zones and prices: what somebody may know who has only a log."""
        ((name, registry),) = self.scenario["registries"].items()
        rules = {key: value for key, value in registry.items() if key not in (*OBJECTS, "registrars")}
        return parse(Document("scenario", {"version": 1, "registries": {name: rules}}))


def record(world="gtld", seed=0, moves=300, *, policy=None, settings=None, operator=False, empty=False):
    """`world` is one of WORLDS. `policy` is laid over its defaults, and `settings` over the registry's other keys.

    With `operator`, the registry also acts by hand, often without a word to anybody. With `empty`, no object exists
    at the start.
    """
    chance = Random(f"{world} {seed}")
    scenario = _scenario(world, chance, policy or {}, settings or {}, empty)
    game = _RecordedGame(world, scenario)
    for _ in range(moves):
        game.play(chance, operator)
    for client in worlds.CLIENTS:
        game.session(client).messages()
    return Recording(scenario, game.lines)


def of_one_registrar(lines, client="ClientX"):
    sessions = {line["session"] for line in lines if line["client"] == client}
    return [line for line in lines if line["session"] in sessions]


def from_the_middle(lines, share=0.4):
    """It may begin inside a session, as a rotated log does."""
    return lines[int(len(lines) * share) :]


def masked(lines, mask="********"):
    def hide(frame):
        return frame and _SECRET.sub(lambda found: found[1] + mask, frame)

    return [line | {"request": hide(line["request"]), "response": hide(line["response"])} for line in lines]


def as_a_registrar_has_it(lines, client="ClientX"):
    return masked(from_the_middle(of_one_registrar(lines, client)))


def write(lines, path):
    path.write_text("".join(json.dumps(line) + "\n" for line in lines))
    return path


def _scenario(world, chance, policy, settings, empty):
    profile, like = WORLDS[world]
    scenario = deepcopy(worlds.scenario(profile, False, chance, like=like)) | {"clock": {"start": START}}
    registry = scenario["registries"][profile]
    registry["policy"] = policy
    registry["registrars"] = [account | {"balance": "2000.00"} for account in registry["registrars"]]
    if like == "eurid":
        del registry["hosts"], registry["domains"][1]["nameservers"]
        registry["zones"] = ["example"]
        for domain, contact in zip(registry["domains"], registry["contacts"], strict=True):
            domain["registrant"] = contact["id"]
    for key in OBJECTS if empty else ():
        registry.pop(key, None)
    registry |= settings
    return scenario


class _RecordedClient(Client):
    def __init__(self, game, client):
        self._game, self._number, self._client = game, next(game.session_numbers), None
        self._session = DirectSession(game.rig.simulation.play, game.profile)
        self.greeting = self.send(None)
        self._client = client

    @property
    def closed(self):
        return self._session.wire.is_closed

    def send(self, frame):
        game = self._game
        frame = frame and frame.replace("ABC-12345", f"cl-{len(game.lines):06}")
        response = self._session.exchange(frame and frame.encode())[4:]
        time, session = iso(game.registry.clock.now), f"s{self._number}"
        game.lines.append(
            {"time": time, "session": session, "client": self._client, "request": frame, "response": response.decode()}
        )
        return Reply(response)


class _RecordedGame(Game):
    """Plays the same moves, and leaves out the invariants, which take most of a game's time."""

    def __init__(self, world, scenario):
        self.profile, self.like = WORLDS[world]
        self.launch, self.rig, self.tokens = False, Rig(scenario), tokens.Tokens(())
        self.policy, menu = self.registry.policy, menu_of(self.registry)
        uris = [*(each.xml.namespace for each in menu.objects), *(each.namespace for each in menu.extensions)]
        self.served = {prefix for prefix, uri in frames.NAMESPACES.items() if uri in uris}
        self.password = verisign.PASSWORD if self.like == "verisign" else PASSWORD
        self.sessions, self.ever_seen, self.lines, self.session_numbers = {}, {}, [], count(1)
        self.inspect()

    def session(self, client):
        if client not in self.sessions or self.sessions[client].closed:
            self.sessions[client] = _RecordedClient(self, client)
            login = self.registry.registrars.get(client).login_name
            self.sessions[client].login(login, password=frames.PASSWORDS[client]).expect(1000)
        return self.sessions[client]

    def inspect(self):
        self.registry.clock.catch_up()
        self.shown = self._show()
        for kind, objects in self.shown.items():
            self.ever_seen.setdefault(kind, {}).update(objects)

    def play(self, chance, operator):
        chosen, obj = choose(self, chance)
        made = chosen.make(self, chance, obj)
        if not isinstance(made, Action):
            self._command(made, obj, chance)
        elif made.name == "advance_clock":
            self._log_out()
            self.rig.do(made.name, **made.fields)
        elif operator and "tokens" not in made.fields:
            try:
                self.rig.do(made.name, **made.fields)
            except InputError:
                return
        self.inspect()
        if chance.random() < 0.2:
            self.session(chance.choice(worlds.CLIENTS)).messages()

    def _log_out(self):
        for session in self.sessions.values():
            if not session.closed:
                session.send(frames.command("<logout/>"))

    def _command(self, made, obj, chance):
        is_hopeless = made.name.partition(":")[0] not in self.served or "allocationToken" in made.extension
        if is_hopeless and chance.random() > STRAY:
            return
        client = made.client or (obj and obj["sponsor"])
        if client not in worlds.CLIENTS or chance.random() < STRAY / 2:
            client = chance.choice(worlds.CLIENTS)
        if self.like == "eurid":
            made = self._as_eurid_wants(made, client, obj)
        routing = verisign.namestore("dotEXAMPLE") if "namestoreExt" in self.served else ""
        self.session(client).send(frames.object_command(made.name, made.content, routing + made.extension, made.op))
        # A registrar looks at what it has changed, and that is where a log shows the most.
        kind = made.name.partition(":")[0]
        if kind in ("domain", "host", "contact") and "<br" not in made.extension and chance.random() < 0.4:
            key = re.match(rf"<{kind}:(name|id)\b.*?</{kind}:\1>", made.content)
            self.session(client).send(frames.object_command(f"{kind}:info", key[0], routing))

    def _as_eurid_wants(self, made, client, obj):
        content, extension = made.content, made.extension
        content = re.sub(
            "<domain:hostObj>(.*?)</domain:hostObj>",
            r"<domain:hostAttr><domain:hostName>\1</domain:hostName></domain:hostAttr>",
            content,
        )
        own = next((key for key, each in self.shown["contact"].items() if each["sponsor"] == client), "nobody")
        if made.name == "contact:create":
            content = content.replace('type="int"', 'type="loc"')
            fields = "<x:type>registrant</x:type><x:lang>en</x:lang><x:naturalPerson>true</x:naturalPerson>"
            extension += f'<x:create xmlns:x="{_CONTACT_EXT}">{fields}</x:create>'
        elif made.name == "domain:create" and "registrant" not in content:
            content = content.replace(
                "<domain:authInfo>", f"<domain:registrant>{own}</domain:registrant><domain:authInfo>"
            )
        elif made.name == "domain:transfer" and made.op == "request" and obj["id"] in self.shown["domain"]:
            asking = '<a:info xmlns:a="http://www.eurid.eu/xml/epp/authInfo-1.1"><a:request/></a:info>'
            sponsor = self.session(self.shown["domain"][obj["id"]]["sponsor"])
            code = sponsor.run("domain:info", f"<domain:name>{obj['id']}</domain:name>", asking).all("domain:pw")
            content = re.sub("(?<=<domain:pw>)[^<]*", code[0] if code else "unset", content)
            request = f"<x:request><x:registrant>{own}</x:registrant></x:request>"
            extension += f'<x:transfer xmlns:x="{_DOMAIN_EXT}">{request}</x:transfer>'
        return made._replace(content=content, extension=extension)
