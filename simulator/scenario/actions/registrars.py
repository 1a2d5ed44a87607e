"""Actions on a registrar's queue, sessions and certificate, and its reset."""

from simulator.documents.problems import InputError, at
from simulator.journal.matching import Count
from simulator.scenario.actions.base import Action, UndoableAction, action
from simulator.scenario.controls import Controls
from simulator.scenario.play import Play
from simulator.world.details import Json
from simulator.world.given_messages import post_given, read_given
from simulator.world.listings import show_message
from simulator.world.profiles import PROFILES
from simulator.world.resetting.registrar import reset_registrar
from simulator.world.seeding.references import registrar


@action("queue_message")
class QueueMessage(UndoableAction, frozen=True, kw_only=True):
    """Put a `text`, `xml` such as a saved reply, or both into a registrar's poll queue. On .br it may have a `code`."""

    registry: str | None = None
    client: str | None = None
    text: str | None = None
    code: Count | None = None
    xml: str | None = None

    def __post_init__(self) -> None:
        if self.text is None and self.xml is None:
            raise InputError(("text",), "is required, unless xml is given")

    def check_references(self, play: Play) -> None:
        super().check_references(play)
        if self.xml is not None:
            read_given(play.world.registry(self.registry), self.xml)
        if self.code is not None and not PROFILES[play.world.registry(self.registry).profile].has_message_codes:
            able = " or ".join(name for name, profile in PROFILES.items() if profile.has_message_codes)
            raise InputError(("code",), f"only the messages of a registry with the profile {able} have a code")

    def run(self, simulation: Controls) -> Json:
        registry = simulation.world.registry(self.registry)
        client = registrar(registry, self.client, "client")
        self.check_references(simulation.play)
        return show_message(post_given(registry, client, self.text, self.xml, self.code))


@action("disconnect")
class Disconnect(Action, frozen=True, kw_only=True):
    """Close connections without a reply: all of them, or only those of the given registry or registrar."""

    registry: str | None = None
    client: str | None = None

    def run(self, simulation: Controls) -> Json:
        simulation.world.require_client(self.client, simulation.world.chosen(self.registry))
        return {"closed": simulation.play.disconnect(self.registry, self.client)}


@action("reset_registrar")
class ResetRegistrar(Action, frozen=True, kw_only=True):
    """Take one registrar back to the scenario's start, in every registry. The others and the clock go on.

    Answers with the objects that were `left` as they are, because another registrar holds or needs them.
    """

    client: str

    def run(self, simulation: Controls) -> Json:
        play, left = simulation.play, []
        play.world.require_client(self.client, play.world.chosen(None))
        with at():
            untouched = simulation.untouched_world()
        closed = play.disconnect(client=self.client)
        for name, registry in play.world.registries.items():
            if self.client in registry.registrars.ids:
                kept = reset_registrar(registry, untouched.registries[name], self.client)
                left += [{"registry": name, "kind": kind, "id": key} for kind, key in kept]
            play.advisor.habits[name].pop(self.client, None)
        for check in play.checks:
            check.forget(self.client)
        untouched.retire()
        return {"client": self.client, "closed": closed, "left": left}


@action("issue_certificate")
class IssueCertificate(Action, frozen=True, kw_only=True):
    """Issue a client certificate. Until the next reset, the registrar can log in only with it."""

    registry: str | None = None
    client: str

    def run(self, simulation: Controls) -> Json:
        registry = simulation.world.registry(self.registry)
        client = registrar(registry, self.client, "client")
        with at("client"):
            certificate = simulation.play.site.client_certificate(client)
        registry.registrars.file_certificate(client, certificate.fingerprint)
        return certificate._asdict()
